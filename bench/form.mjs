// The sign-up form beside the same form in other toolkits: launch, key to pixels, memory and idling.
import { FORMS, onDesktop } from './programs.mjs';
import { median, printTable, printTarget, takeTurns } from './report.mjs';

const names = Object.keys(FORMS);
const each = (results, pick) =>
  Object.fromEntries(Object.keys(results).map((name) => [name, median(results[name].flatMap(pick))]));
const keysWith = (options) =>
  onDesktop(options, async (probe) =>
    each(
      await takeTurns({ Mullion: FORMS.Mullion, 'GTK 3': FORMS['GTK 3'] }, 2, (command) => probe(command, 'keys')),
      ({ keys }) => keys,
    ),
  );

const { launch, keys, memory, idle } = await onDesktop({}, async (probe) => {
  // The first round fills the disk and font caches.
  await takeTurns(FORMS, 1, probe);
  const launches = await takeTurns(FORMS, 9, probe);
  const typed = await takeTurns(FORMS, 3, (command) => probe(command, 'memory', 'keys'));
  return {
    launch: each(launches, (result) => result.launch),
    keys: each(typed, (result) => result.keys),
    memory: each(typed, (result) => result.memory),
    idle: (await probe(FORMS.Mullion, 'idle')).idle,
  };
});
const rows = {
  'Launch to painted text, ms': launch,
  'Key to pixels, ms': keys,
  'The same with Orca': await keysWith({ orca: true }),
  'The same with IBus': await keysWith({ inputMethod: 'ibus:xkb:us::eng' }),
  'Memory (PSS), MB': memory,
};

printTable(
  names,
  Object.fromEntries(Object.entries(rows).map(([row, values]) => [row, names.map((name) => values[name] ?? '')])),
);
printTarget('Launch over GTK 3', launch.Mullion / launch['GTK 3'], 1.1);
printTarget('Launch over Chromium', launch.Mullion / launch.Chromium, 0.25);
printTarget('Key over GTK 3', keys.Mullion / keys['GTK 3'], 1.5);
printTarget('Key over Chromium', keys.Mullion / keys.Chromium, 0.5);
printTarget('Memory over Chromium', memory.Mullion / memory.Chromium, 0.25);
printTarget('Frames while idle', idle.frames, 0);
printTarget('Wake-ups while idle', idle.wakeUps, 0);
