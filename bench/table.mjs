// Scrolling a table of 1,000 and of 1,000,000 rows, beside GTK 3's tree view, and our frame time on each backend.
import { example, here, NODE, onDesktop, peer } from './programs.mjs';
import { median, printTable, printTarget, takeTurns } from './report.mjs';

const TABLES = {
  '1,000 rows': example('big-list', '1000'),
  '1,000,000 rows': example('big-list', '1000000'),
  'GTK 3': peer('gtk3', 'table', '1000'),
};
const STEPS = 100;

const results = await onDesktop(
  {},
  async (probe) => (await takeTurns(TABLES, 1, probe), takeTurns(TABLES, 5, (command) => probe(command, 'scroll'))),
);
const row = (pick) => Object.values(results).map((runs) => median(runs.flatMap(pick)));
const [launch, processor, answer] = [
  row((run) => run.launch),
  row((run) => run.scroll.processor),
  row((run) => run.scroll.times),
];
printTable(Object.keys(TABLES), {
  'Launch, ms': launch,
  'Processor time a step, ms': processor,
  'Wheel to pixels, ms': answer,
});

/** Layout, paint and present, as the window itself counts them. */
function frameTime(options, backend, rows = '1000') {
  return onDesktop(options, async (_, desktop) => {
    const program = await desktop.launch(NODE, [here('screens/timed-table.mjs'), rows], {
      env: { MULLION_BACKEND: backend },
    });
    await program.waitForOutput('ready');
    await desktop.pointer.move(500, 500);
    const times = [];
    for (let step = 0; step < STEPS; step++) {
      await desktop.pointer.wheel(0, 1);
      times.push(Number((await program.waitForOutput(/^scrolled (.*)\n/m))[1]));
    }
    return median(times);
  });
}

const screen = { width: 1280, height: 800 };
const frames = {
  X11: await frameTime({ size: screen }, 'x11'),
  'X11, 1,000,000 rows': await frameTime({ size: screen }, 'x11', '1000000'),
  Wayland: await frameTime({ size: screen, display: 'wayland' }, 'wayland'),
  GTK: await frameTime({ size: screen }, 'gtk'),
  'X11, 4K at scale 2': await frameTime({ size: { width: 3840, height: 2160 }, scale: 2 }, 'x11'),
};
printTable(Object.keys(frames), { 'Frame time, ms': Object.values(frames) });
printTarget('Processor time a step over GTK 3', processor[0] / processor[2], 1);
printTarget('Launch, a million rows over a thousand', launch[1] / launch[0], 1.2);
printTarget('Frame time, a million rows over a thousand', frames['X11, 1,000,000 rows'] / frames.X11, 1.2);
