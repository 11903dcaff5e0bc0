import { isThenable, watched } from '../../../core/callbacks.js';
import { rectOfSize } from '../../../core/geometry.js';
import { drawWithFonts } from '../../render/canvas-text.js';
import { skia, type Context } from '../../render/skia.js';
import type { Color } from '../../theme/theme.js';
import { ViewNode } from '../base/node.js';
import { demand, read, textProp, type Prop } from '../base/props.js';
import type { View, ViewProps } from '../base/view.js';

/** What a canvas's `draw` is told besides its context. */
export interface CanvasFrame {
  /** In logical pixels, as the context's units are. */
  readonly width: number;
  readonly height: number;
  /** Milliseconds since the canvas was first drawn. */
  readonly time: number;
  /** The user has asked for less motion. An animation that only decorates should stand still. */
  readonly reducedMotion: boolean;
  /** The CSS colour that a theme token stands for. */
  color(color: Color): string;
}

/** For `canvas`: how to draw it, and whether to do so for every frame. */
export interface CanvasProps extends ViewProps {
  /** What the picture shows, for those who cannot see it. */
  readonly description: Prop<string>;
  /** Called again when a signal that it reads changes, and for every frame while `animate` is true. */
  readonly draw: (context: Context, frame: CanvasFrame) => void;
  readonly animate?: Prop<boolean>;
}

/** Drawing with the web's 2D canvas API. It is 300 × 150 unless given a size. */
export function canvas(props: CanvasProps): View {
  demand(typeof props?.draw === 'function', "A canvas's draw must be a function", props?.draw);
  const description = textProp(props.description, "A canvas's description");
  let start: number | undefined;
  return new ViewNode(
    { ...props, description: undefined },
    {
      measure: (maxWidth) => ({ width: Math.min(maxWidth, 300), height: 150 }),
      paint(painter, view) {
        const [{ width, height }, { clock }] = [view.size, view.window];
        if (width === 0 || height === 0) return;
        start ??= clock.now();
        const time = (read(props.animate) ? clock.frameTime(start) : clock.now()) - start;
        // It is recorded now, so that the signals it reads are followed, and played back as shapes at any scale.
        const recording = new (skia().Canvas)(width, height, { gpu: false });
        const frame: CanvasFrame = {
          width,
          height,
          time,
          reducedMotion: clock.reducedMotion.value,
          color: (color) => painter.color(color),
        };
        const recorder = recording.getContext('2d');
        drawWithFonts(recorder, view.window.text, () => {
          const result: unknown = watched(props.draw(recorder, frame));
          // So that a picture which is rendered offscreen fails with it.
          if (isThenable(result)) view.window.expect(Promise.allSettled([result]));
        });
        painter.picture(rectOfSize(view.size), recording, (context) => context.drawCanvas(recording, 0, 0));
      },
      describe: () => ({ role: 'img', name: description() }),
    },
  );
}
