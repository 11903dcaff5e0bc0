// A sketch pad with no views and no Skia. Drag to draw, Delete clears, F11 fills the screen and Escape quits.
import { createBackend, type Frame, type LogicalPoint, type PhysicalRect, type PixelBuffer } from 'mullion/platform';

/** Blue, green, red and alpha. */
const PAPER = Uint8Array.of(244, 248, 250, 255);
const INK = Uint8Array.of(216, 113, 28, 255);
const PEN_WIDTH = 4;

const backend = await createBackend({ appId: 'org.example.BareWindow' });
const window = backend.createWindow({ title: 'Bare window', size: { width: 480, height: 320 } });
let dots: LogicalPoint[] = [];
/** How many of the dots the window shows. Undefined when it must be drawn anew. */
let shown: number | undefined;
let pen: LogicalPoint | undefined;

function fill({ data, stride, width, height }: PixelBuffer, rect: PhysicalRect, colour: Uint8Array): void {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.length);
  const [left, right] = [Math.max(0, rect.x), Math.min(width, rect.x + rect.width)];
  for (let y = Math.max(0, rect.y); left < right && y < Math.min(height, rect.y + rect.height); y++) {
    bytes.fill(colour, y * stride + 4 * left, y * stride + 4 * right);
  }
}

function draw({ pixels, scale, fresh, present }: Frame): void {
  const anew = fresh || shown === undefined;
  if (anew) fill(pixels, { x: 0, y: 0, width: pixels.width, height: pixels.height }, PAPER);
  const side = Math.round(PEN_WIDTH * scale);
  const damage = dots.slice(anew ? 0 : shown).map(({ x, y }) => ({
    x: Math.round(x * scale - side / 2),
    y: Math.round(y * scale - side / 2),
    width: side,
    height: side,
  }));
  for (const rect of damage) fill(pixels, rect, INK);
  shown = dots.length;
  present(anew ? undefined : damage);
}

function drawTo(end: LogicalPoint): void {
  const start = pen ?? end;
  const steps = Math.max(1, Math.ceil(Math.hypot(end.x - start.x, end.y - start.y)));
  for (let step = 1; step <= steps; step++) {
    dots.push({ x: start.x + ((end.x - start.x) * step) / steps, y: start.y + ((end.y - start.y) * step) / steps });
  }
  pen = end;
  window.requestFrame();
}

window.on('frame', draw);
window.on('pointerdown', ({ button, position }) => {
  if (button === 'primary') drawTo(position);
  // Where the desktop draws no title bar, the other buttons move the window.
  else if (window.needsDecorations) window.beginMove();
});
window.on('pointermove', ({ position }) => pen && drawTo(position));
window.on('pointerup', () => (pen = undefined));
window.on('pointerleave', () => (pen = undefined));
window.on('keydown', ({ key }) => {
  if (key === 'Escape') window.close();
  if (key === 'F11' && backend.supports('fullscreen')) window.setFullscreen(!window.state.fullscreen);
  if (key !== 'Delete') return;
  [dots, shown] = [[], undefined];
  window.requestFrame();
});
backend.on('lost', (error) => console.error(error.message));
window.on('close', () => console.log(`Drew ${dots.length} dots.`));

window.setCursor('crosshair');
window.show();
