// Draws its own pixels on mullion/platform, and tells a screen reader about them through mullion/a11y.
import { type AccessibleNode, createAccessibility } from 'mullion/a11y';
import { createBackend, type Frame, type KeyEvent, type LogicalRect } from 'mullion/platform';

type Color = readonly [red: number, green: number, blue: number];

const LAMPS: readonly { name: string; color: Color }[] = [
  { name: 'Red', color: [237, 51, 59] },
  { name: 'Amber', color: [246, 211, 45] },
  { name: 'Green', color: [51, 209, 122] },
];
const BACKGROUND: Color = [24, 24, 28];
const FOCUS_RING: Color = [255, 255, 255];
const SIZE = { width: 340, height: 140 };

const backend = await createBackend({ appId: 'org.example.OwnCanvas' });
const window = backend.createWindow({ title: 'Signal lamps', size: SIZE, minSize: SIZE });
const accessibility = createAccessibility({ name: 'Signal lamps', dispatcher: backend.dispatcher });

const lit = new Set<number>();
let current = 0;

function boundsOf(index: number): LogicalRect {
  const { width, height } = window.size;
  return { x: width / 2 - 140 + index * 100, y: height / 2 - 40, width: 80, height: 80 };
}

// A node answers from the program's own state. After a change it is invalidated, and Mullion works out the events.
const lampNodes = LAMPS.map(({ name }, index): AccessibleNode => ({
  describe: () => ({ role: 'checkbox', name, checked: lit.has(index), focusable: true, activatable: true }),
  bounds: () => boundsOf(index),
  perform({ type }) {
    if (type === 'focus') moveFocus(index);
    else if (type === 'activate') toggle(index);
    return type === 'focus' || type === 'activate';
  },
}));

const windowNode: AccessibleNode = {
  describe: () => ({ role: 'window', name: window.title, active: window.focused, children: lampNodes }),
  bounds: () => ({ x: 0, y: 0, ...window.size }),
  screenPosition: () => window.screenPosition,
  scale: () => window.scale,
};

function moveFocus(index: number): void {
  current = (index + LAMPS.length) % LAMPS.length;
  accessibility.setFocus(window.focused ? lampNodes[current] : undefined);
  window.requestFrame();
}

function toggle(index: number): void {
  if (!lit.delete(index)) lit.add(index);
  accessibility.invalidate(lampNodes[index]!);
  if (lit.size === LAMPS.length) accessibility.announce('All lamps are lit');
  window.requestFrame();
}

async function handleKey(event: KeyEvent): Promise<void> {
  // The screen reader sees each key first, and keeps its own commands.
  if ((await accessibility.reportKey(event)) || event.type === 'keyup' || window.closed) return;
  if (event.key === 'Tab') moveFocus(current + (event.modifiers.shift ? -1 : 1));
  else if (event.key === ' ') toggle(current);
  else if (event.key === 'Escape') window.close();
}

function draw(frame: Frame): void {
  const { pixels, scale } = frame;
  const plot = (x: number, y: number, color: Color, cover: number): void => {
    const at = y * pixels.stride + x * 4;
    // Blue comes first.
    for (let channel = 0; channel < 3; channel++) {
      pixels.data[at + channel] = color[2 - channel]! * cover + pixels.data[at + channel]! * (1 - cover);
    }
    pixels.data[at + 3] = 255;
  };
  const disc = ({ x, y, width }: LogicalRect, radius: number, color: Color): void => {
    const [middleX, middleY, reach] = [(x + width / 2) * scale, (y + width / 2) * scale, radius * scale];
    const [left, right] = [Math.max(0, Math.floor(middleX - reach)), Math.min(pixels.width, middleX + reach)];
    for (let row = Math.max(0, Math.floor(middleY - reach)); row < Math.min(pixels.height, middleY + reach); row++) {
      for (let column = left; column < right; column++) {
        const cover = reach - Math.hypot(column + 0.5 - middleX, row + 0.5 - middleY);
        if (cover > 0) plot(column, row, color, Math.min(1, cover));
      }
    }
  };

  for (let y = 0; y < pixels.height; y++) for (let x = 0; x < pixels.width; x++) plot(x, y, BACKGROUND, 1);
  LAMPS.forEach(({ color }, index) => {
    const bounds = boundsOf(index);
    if (index === current && window.focused) disc(bounds, 46, FOCUS_RING);
    disc(bounds, 43, BACKGROUND);
    disc(bounds, 40, color);
    if (!lit.has(index)) disc(bounds, 35, BACKGROUND);
  });
  frame.present();
}

window.on('frame', draw);
window.on('keydown', handleKey);
window.on('keyup', handleKey);
window.on('pointerdown', ({ position: { x, y } }) => {
  const index = LAMPS.findIndex((_, at) => Math.hypot(x - boundsOf(at).x - 40, y - boundsOf(at).y - 40) <= 40);
  if (index < 0) return;
  moveFocus(index);
  toggle(index);
});
window.on('focus', () => {
  accessibility.invalidate(windowNode);
  if (!window.closed) moveFocus(current);
});
window.on('close', () => accessibility.removeWindow(windowNode));

accessibility.addWindow(windowNode);
window.show();
