// Whether memory and descriptors level off.
import { here, NODE, onDesktop } from './programs.mjs';
import { printTable, printTarget } from './report.mjs';

const RUNS = {
  '500 windows on X11': ['x11', 'windows'],
  '500 windows on Wayland': ['wayland', 'windows'],
  '100,000 list updates': ['x11', 'updates'],
};

for (const [name, [display, kind]] of Object.entries(RUNS)) {
  const run = (_, desktop) => desktop.run(NODE, ['--expose-gc', here('screens/churn.mjs'), kind], { timeout: 600_000 });
  const samples = JSON.parse(await onDesktop({ display }, run));
  const row = (key) => samples.map((sample) => sample[key]);
  printTable(['20%', '40%', '60%', '80%', '100%'], {
    [`${name}: resident, MB`]: row('resident'),
    'Heap, MB': row('heap'),
    Descriptors: row('descriptors'),
  });
  printTarget('Resident memory at the end over that at 60%', samples[4].resident / samples[2].resident, 1.05);
  // The buses connect in the first second, which can be after the first sample.
  printTarget('Descriptors gained since 40%', samples[4].descriptors - samples[1].descriptors, 0);
}
