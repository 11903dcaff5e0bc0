// What a random user does. The same seed gives the same actions on every display.

// prettier-ignore
const KEYS = [
  ...Array(6).fill('Tab'), ...Array(3).fill(['Space', 'Enter', 'ArrowDown', 'ArrowRight', 'Escape']).flat(),
  'Shift+Tab', 'Control+Tab', 'ArrowUp', 'ArrowLeft', 'Home', 'End', 'PageUp', 'PageDown', 'Backspace', 'Delete', 'F2', 'F10',
  'Shift+F10', 'Shift+ArrowLeft', 'Shift+ArrowDown', 'Shift+End', 'Control+ArrowRight', 'Control+End', 'Control+Backspace',
  'Alt+ArrowDown', 'Alt+ArrowLeft', 'Alt+f', 'Control+a', 'Control+c', 'Control+x', 'Control+v', 'Control+z', 'Control+n',
  ...'aejrsZ0179-.,/:#*',
];
const SCALES = [1, 1, 1, 1.25, 1.5, 2];

export function* randomActions(seed) {
  let state = seed;
  const random = () => {
    state = (state + 0x9e3779b9) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    return (Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) >>> 0) / 2 ** 32;
  };
  const pick = (list) => list[Math.floor(random() * list.length)];
  let last = [0.5, 0.5];
  // As fractions of the window. What a click opens is near that click.
  const point = () => {
    const near = last.map((each) => Math.min(0.99, Math.max(0.01, each + (random() - 0.4) * 0.15)));
    return (last = random() < 0.5 ? near : [0.01 + random() ** 0.7 * 0.98, 0.01 + random() * 0.98]);
  };
  const kinds = [
    [500, () => ({ type: 'key', chord: pick(KEYS) })],
    [170, () => ({ type: 'click', at: point(), button: 'primary', count: pick([1, 1, 1, 1, 2, 3]) })],
    [30, () => ({ type: 'click', at: point(), button: pick(['secondary', 'secondary', 'middle']), count: 1 })],
    [140, () => ({ type: 'move', at: point() })],
    [
      70,
      () => ({
        type: 'wheel',
        at: point(),
        notches: pick([
          [0, 3],
          [0, 1],
          [0, -2],
          [2, 0],
          [-1, 0],
        ]),
      }),
    ],
    [50, () => ({ type: 'drag', path: [point(), point(), point()] })],
    [20, () => ({ type: 'wait', milliseconds: pick([20, 100, 700]) })],
    [6, () => ({ type: 'page', choice: random() })],
    [6, () => ({ type: 'resize', width: random(), height: random() })],
    [4, () => ({ type: 'theme', choice: random() })],
    [2, () => ({ type: 'mirror' })],
    [2, () => ({ type: 'scale', scale: pick(SCALES) })],
  ].flatMap(([weight, make]) => Array(weight).fill(make));
  for (;;) yield pick(kinds)();
}

export const isInput = ({ type }) => ['key', 'click', 'move', 'wheel', 'drag'].includes(type);

/** `area` is where the window's content is, in the pointer's pixels. */
export async function sendInput({ keyboard, pointer }, area, action) {
  const at = ([x, y]) => [Math.floor(area.x + x * area.width), Math.floor(area.y + y * area.height)];
  if (action.type === 'key') return keyboard.press(action.chord);
  if (action.type === 'click') return pointer.click(...at(action.at), { button: action.button, count: action.count });
  await pointer.move(...at(action.at ?? action.path[0]));
  if (action.type === 'wheel') await pointer.wheel(...action.notches);
  if (action.type !== 'drag') return;
  await pointer.down('primary');
  for (const point of action.path.slice(1)) await pointer.move(...at(point));
  await pointer.up('primary');
}
