// How long pyatspi takes to walk a window of 2,000 controls.
import { here, NODE, onDesktop, peer } from './programs.mjs';
import { median, printTable, printTarget, takeTurns } from './report.mjs';

const WINDOWS = { Mullion: [NODE, here('screens/controls.mjs'), '2000'], 'GTK 3': peer('gtk3', 'controls', '2000') };
const ENABLE =
  '--session --dest=org.a11y.Bus --print-reply /org/a11y/bus org.freedesktop.DBus.Properties.Set string:org.a11y.Status string:IsEnabled variant:boolean:true';

const results = await onDesktop({}, async (probe, desktop) => {
  await desktop.run('dbus-send', ENABLE.split(' '));
  return takeTurns(WINDOWS, 5, (command) => probe(command, 'walk'));
});
const [times, nodes] = ['time', 'nodes'].map((key) =>
  Object.values(results).map((runs) => median(runs.map(({ walk }) => walk[key]))),
);
printTable(Object.keys(WINDOWS), { 'Walk, ms': times, Objects: nodes.map(String) });
printTarget('Walk over GTK 3', times[0] / times[1], 1.5);
