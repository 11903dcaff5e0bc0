import type { MullionErrorCode } from '../../../core/errors.js';
import type { PhysicalSize } from '../../../core/geometry.js';

export interface ImageInfo {
  /** At its own size, an image takes one logical pixel for each of its pixels. */
  readonly width: number;
  readonly height: number;
  /** It is sharp at any size. */
  readonly vector: boolean;
  /** How many milliseconds each frame shows for. Empty unless it is animated. */
  readonly delays: readonly number[];
  /** How many times the animation runs. */
  readonly plays: number;
}

/** Those of the asset policy. */
export interface Limits {
  readonly maxBytes: number;
  readonly maxPixels: number;
}

export interface OpenImage {
  readonly info: ImageInfo;
  /** The most bytes that it holds. */
  readonly cost: number;
  /** RGBA, not premultiplied. */
  draw(size: PhysicalSize, frame: number): Uint8Array;
  close(): void;
}

export interface Request extends Limits {
  readonly id: string;
  /** Sent only after the decoder has said that it does not hold the image. */
  readonly bytes?: Uint8Array;
  /** Without it, the answer only describes the image. */
  readonly draw?: PhysicalSize & { readonly frame: number };
}

export interface Decoded {
  readonly type: 'decoded';
  readonly info: ImageInfo;
  /** RGBA, not premultiplied. */
  readonly pixels?: Uint8Array;
}

export type Reply =
  | Decoded
  | { readonly type: 'unknown' }
  | { readonly type: 'failed'; readonly code: MullionErrorCode; readonly message: string };
