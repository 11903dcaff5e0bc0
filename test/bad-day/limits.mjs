// Goes past each limit in turn, and prints what was refused and how. Those on images and Markdown have their own
// tests.
import {
  button,
  column,
  createApp,
  each,
  label,
  renderToPng,
  row,
  signal,
  textField,
  tree,
  virtualList,
  when,
} from 'mullion';
import { driveApp } from 'mullion/testing';

const errors = [];
const app = await createApp({
  id: 'org.example.Limits',
  name: 'Limits',
  backend: 'headless',
  onError: (error) => errors.push(error),
});
const driven = await driveApp(app);
const show = async (content, options) => {
  const window = await app.openWindow({ title: 'Limits', content, ...options });
  await app.backend.settle();
  return window.accessibilityTree();
};
const nested = (depth) => Array.from({ length: depth }).reduce((inner) => column({}, inner), label({ text: 'Core' }));
const tooLong = () => 'word '.repeat(2 ** 21);

const CASES = {
  deepEnough: () => show(nested(250)),
  tooDeep: () => show(column({ label: 'Tower' }, nested(20_000))),
  endless: () =>
    show(
      (function level() {
        return column({ id: 'level' }, when(true, level));
      })(),
    ),
  cycle() {
    const inner = column({ id: 'inner' }, []);
    inner.add(row({ id: 'outer' }, inner));
  },
  cycleThroughWhen() {
    const view = column(
      { id: 'loop' },
      when(true, () => view),
    );
    return show(view);
  },
  cyclicItems: () => show(tree({ label: 'Folders', items: ['a'], children: () => ['a'], expanded: signal(['a']) })),
  twoKeys: () =>
    show(
      column(
        { label: 'People' },
        each({ items: [7, 7] }, () => label({ text: 'Ada' })),
      ),
    ),
  twoKeysInList: () => show(virtualList({ label: 'Rows', items: [7, 7], key: (item) => item, height: 100 })),
  notANumber: () => button({ label: 'Save', width: Number.NaN }),
  negative: () => show(textField({ label: 'Name', height: () => -1 })),
  negativePadding: () => column({ padding: -1 }, label({ text: 'Hello' })),
  hugeWindow: () => show(label({ text: 'Hello' }), { width: 100_000, height: 100_000 }),
  hugePicture: () => renderToPng(label({ text: 'Hello' }), { width: 100_000, height: 100_000 }),
  hugeLabel: () => show(label({ id: 'essay', text: tooLong() })),
  async hugePaste() {
    const value = signal('kept');
    await show(textField({ label: 'Notes', multiline: true, value, autofocus: true }));
    await app.clipboard.writeText(tooLong());
    await driven.keyboard.press('Control+v', 'End', '!');
    return value.value;
  },
};

const outcomes = {};
for (const [name, attempt] of Object.entries(CASES)) {
  const result = await (async () => attempt())().catch((error) => void errors.push(error));
  outcomes[name] = { result, errors: [...new Set(errors.splice(0).map(({ code, message }) => `${code}: ${message}`))] };
  for (const window of app.windows) window.close();
}
console.log(JSON.stringify({ outcomes, peakMegabytes: process.resourceUsage().maxRSS / 1024 }));
await app.close();
