import type { RendererName } from '../render/renderer.js';

/** One frame of a window. Times are milliseconds. */
export interface FrameStats {
  /** How many frames the window has shown, with this one. */
  readonly frames: number;
  /** How many frames at 60 Hz it has missed in all, by taking too long over one. */
  readonly droppedFrames: number;
  /** Working out the views, their places and what they draw. */
  readonly layoutTime: number;
  readonly paintTime: number;
  /** Handing the pixels to the display. */
  readonly presentTime: number;
  readonly paintedPixels: number;
  readonly renderer: RendererName;
  /** How full the caches of shaped text, of drawn glyphs and of small shapes are, from 0 to 1. */
  readonly textCache: number;
  readonly glyphCache: number;
  readonly shapeCache: number;
}

export const FRAME_INTERVAL = 1000 / 60;
