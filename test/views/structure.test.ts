import { expect, test } from 'vitest';
import { button, column, each, label, scrollView, signal, textField, when } from '../../src/index.js';
import { mullionError } from '../support.js';
import { show } from './harness.js';

const SIZE = { width: 300, height: 300 };

test('each keeps the focus, the caret and the undo history of a row that moves', async () => {
  const items = signal([
    { id: 1, name: 'One' },
    { id: 2, name: 'Two' },
  ]);
  const ui = await show(
    column(
      {},
      each({ items, key: ({ id }) => id }, (item, index) =>
        textField({ label: () => `${item.value.name} ${index.value}` }),
      ),
    ),
    SIZE,
  );
  ui.type('ac');
  ui.press('ArrowLeft');
  items.value = [
    { id: 3, name: 'Three' },
    { id: 2, name: 'Two' },
    { id: 1, name: 'Uno' },
  ];
  ui.type('b');
  expect(ui.names('textbox')).toEqual(['Three 0', 'Two 1', 'Uno 2']);
  expect([ui.focused(), ui.state('textbox', 'Uno 2').text.content]).toEqual(['textbox Uno 2', 'abc']);
  ui.press('Control+z', 'Control+z');
  expect(ui.state('textbox', 'Uno 2').text.content).toBe('');
});

test('a duplicate key is reported, the rows stay, and the next good list shows', async () => {
  const items = signal(['a']);
  const ui = await show(
    column(
      {},
      each({ items }, (text) => label({ text })),
    ),
    SIZE,
  );
  items.value = ['b', 'b'];
  expect(ui.names('label')).toEqual(['a']);
  expect(ui.errors.splice(0)).toEqual([mullionError('invalid-argument', /key of its own/)]);
  items.value = ['c'];
  expect(ui.names('label')).toEqual(['c']);
});

test('when keeps the text and the scroll position of the branch that is away', async () => {
  const [on, scrollY] = [signal(true), signal(0)];
  const ui = await show(
    column(
      {},
      when(
        on,
        () => scrollView({ scrollY }, column({ height: 900 }, textField({ label: 'Kept' }))),
        () => button({ label: 'Other' }),
      ),
    ),
    SIZE,
  );
  ui.type('text');
  ui.wheel({ x: 50, y: 200 }, 20);
  on.value = false;
  expect([ui.names('textbox'), ui.focused()]).toEqual([[], 'button Other']);
  on.value = true;
  expect([ui.state('textbox').text.content, scrollY.value]).toEqual(['text', 20]);
});

test('children are added, replaced and removed, and a view is in one place only', async () => {
  const [a, b, c] = ['a', 'b', 'c'].map((text) => label({ text }));
  const [first, second] = [column({}, [a]), column({})];
  const ui = await show(column({}, [first, second]), SIZE);
  first.add(b, 0);
  first.replace(a, c);
  expect(() => second.add(b)).toThrow(mullionError('invalid-argument', /one place only/));
  second.add(a);
  expect(ui.names('label')).toEqual(['b', 'c', 'a']);
  first.remove(b);
  expect([ui.names('label'), b.bounds, first.children]).toEqual([['c', 'a'], undefined, [c]]);
  const [outer, inner] = [column({}), column({})];
  outer.add(inner);
  expect(() => inner.add(outer)).toThrow(mullionError('invalid-argument'));
});

test('a view that is removed, or whose window closes, listens to nothing', async () => {
  let watchers = 0;
  const text = signal('a', { watched: () => watchers++, unwatched: () => watchers-- });
  const [visible, events] = [signal(true), []];
  const onMount = () => (events.push('in'), () => events.push('out'));
  const ui = await show(
    column(
      { visible: true },
      column({ visible, onMount }, [
        label({ text }),
        textField({ label: text, value: text, style: () => ({ radius: text.value.length }) }),
      ]),
    ),
    SIZE,
  );
  ui.names('label');
  expect(watchers).toBe(1);
  visible.value = false;
  await ui.settle();
  expect(watchers).toBe(0);
  visible.value = true;
  ui.names('label');
  ui.window.close();
  expect([watchers, events]).toEqual([0, ['in', 'out', 'in', 'out']]);
});

test('a thousand changes between frames cost one layout', async () => {
  const count = signal(0);
  let reads = 0;
  const ui = await show(column({}, label({ text: () => (reads++, `Count ${count.value}`) })), SIZE);
  reads = 0;
  for (let step = 0; step < 1000; step++) count.value++;
  await ui.advance(20);
  expect(reads).toBeLessThan(10);
  expect(ui.names('label')).toEqual(['Count 1000']);
});

test('errors in props and handlers reach the sink, and the window carries on', async () => {
  const broken = signal(false);
  const text = () => (broken.value ? JSON.parse('{') : 'fine');
  const ui = await show(
    column({}, [label({ text }), button({ label: 'Go', onPress: () => Promise.reject(new Error('late')) })]),
    SIZE,
  );
  broken.value = true;
  ui.click(ui.find('button'));
  await ui.settle();
  expect(new Set(ui.errors.splice(0).map(({ name }) => name))).toEqual(new Set(['SyntaxError', 'Error']));
  broken.value = false;
  expect(ui.names('label')).toEqual(['fine']);
});

test('a prop that keeps changing its own signal is stopped and reported', async () => {
  const count = signal(0);
  const ui = await show(column({}, label({ text: () => count.value++ })), SIZE);
  expect(ui.errors.splice(0)).toContainEqual(mullionError('invalid-state', /does not come to rest/));
});

test('Tab passes over what is disabled or hidden, and the focus leaves a control that becomes so', async () => {
  const [disabled, changes] = [signal(false), []];
  const last = button({ label: 'D', onFocusChange: (focused) => changes.push(focused) });
  const ui = await show(
    column({}, [
      button({ label: 'A', disabled }),
      column({ disabled: true }, button({ label: 'B' })),
      button({ label: 'C', visible: false }),
      last,
    ]),
    SIZE,
  );
  ui.press('Tab');
  expect([ui.focused(), last.focused]).toEqual(['button D', true]);
  ui.press('Tab');
  expect(ui.focused()).toBe('button A');
  disabled.value = true;
  await ui.settle();
  expect([ui.focused(), changes]).toEqual(['button D', [true, false, true]]);
});

test('autofocus and an early focus() choose where the focus starts', async () => {
  const ui = await show(column({}, [button({ label: 'A' }), textField({ label: 'B', autofocus: true })]), SIZE);
  expect(ui.focused()).toBe('textbox B');
  const late = button({ label: 'C' });
  late.focus();
  ui.window.content.add(late);
  expect(ui.focused()).toBe('button C');
});
