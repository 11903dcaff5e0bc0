import { computed, type ReadonlySignal } from '@preact/signals-core';
import type { ImageData } from 'skia-canvas';
import { isEmpty } from '../../../core/geometry.js';
import { skia } from '../../render/skia.js';
import type { RawFrame } from '../../video/contract.js';
import { ViewNode } from '../base/node.js';
import { checked, demand, isReactive, oneOf, textProp, type Prop } from '../base/props.js';
import type { ViewSpec } from '../base/spec.js';
import type { View, ViewProps } from '../base/view.js';
import { fitProp, fitted, measurePicture, paintPicture, type Fit } from './fit.js';

/** For `video`: the picture to show now, from a `Player` or any other producer. */
export interface VideoProps extends ViewProps {
  /** Set it as often as you like: only the newest frame is drawn, when the display takes one. */
  readonly frame: Prop<RawFrame | undefined>;
  /** What the video shows, for those who cannot see it. */
  readonly description: Prop<string>;
  /** Default: `contain`. */
  readonly fit?: Prop<Fit>;
}

const BEFORE_FIRST_FRAME = { width: 320, height: 180 };
const LONGEST_SIDE = 16_384;

/** Shows frames from any producer: a player, a camera, a pipe from another program. */
export function video(props: VideoProps): View {
  const name = videoName(props);
  demand('frame' in props, 'A video needs a frame', undefined);
  const spec = frameSpec(computed(checked(props.frame, checkFrame)), props.fit);
  return new ViewNode(
    { ...props, description: undefined },
    { ...spec, describe: () => ({ role: 'video', name: name() }) },
  );
}

export function videoName(props: Pick<VideoProps, 'description'> | undefined): () => string {
  const description = props?.description;
  const valid = isReactive(description) || (typeof description === 'string' && description.trim());
  demand(valid, 'A video needs a description for screen readers. It must be some text', description);
  return textProp(description!, "A video's description");
}

export function frameSpec(frame: ReadonlySignal<RawFrame | undefined>, fitting: Prop<Fit> | undefined): ViewSpec {
  const fit = fitProp(fitting);
  // Layout follows these, and not the frame, so a frame of the same size causes none.
  const width = computed(() => (frame.value ?? BEFORE_FIRST_FRAME).width);
  const height = computed(() => (frame.value ?? BEFORE_FIRST_FRAME).height);
  return {
    style: () => ({ background: '#000' }),
    measure: (room, view) => measurePicture({ width: width.value, height: height.value }, room, view),
    paint(painter, view) {
      const newest = frame.value;
      if (!newest || isEmpty(view.inner)) return;
      paintPicture(painter, view, fitted(newest, view.inner, fit()), newest, () => pixelsOf(newest), true);
    },
  };
}

function checkFrame(frame: RawFrame | undefined): RawFrame | undefined {
  if (frame === undefined) return undefined;
  demand(typeof frame === 'object' && frame, 'A frame must be { width, height, data }', frame);
  const { width, height, data, format = 'rgba' } = frame;
  const isSide = (side: number): boolean => Number.isInteger(side) && side >= 1 && side <= LONGEST_SIDE;
  demand(isSide(width) && isSide(height), `A frame's sides must be from 1 to ${LONGEST_SIDE} pixels`, {
    width,
    height,
  });
  demand(data instanceof Uint8Array || data instanceof Uint8ClampedArray, "A frame's data must be bytes", data);
  const row = width * oneOf(format, ['rgba', 'bgra', 'rgb'], "A frame's format").length;
  const { stride = row } = frame;
  demand(Number.isInteger(stride) && stride >= row, `This frame's stride must be at least ${row}`, stride);
  const needed = stride * (height - 1) + row;
  demand(data.length >= needed, `A ${width} × ${height} ${format} frame needs ${needed} bytes`, data.length);
  return frame;
}

function pixelsOf({ width, height, data, format = 'rgba', stride = width * format.length }: RawFrame): ImageData {
  const row = 4 * width;
  const tight = format !== 'rgb' && stride === row;
  const pixels = tight ? data.subarray(0, row * height) : new Uint8ClampedArray(row * height).fill(255);
  for (let y = 0; !tight && y < height; y++) {
    if (format !== 'rgb') pixels.set(data.subarray(y * stride, y * stride + row), y * row);
    else {
      for (let from = y * stride, to = y * row; to < (y + 1) * row; from += 3, to += 4) {
        pixels[to] = data[from]!;
        pixels[to + 1] = data[from + 1]!;
        pixels[to + 2] = data[from + 2]!;
      }
    }
  }
  return new (skia().ImageData)(pixels as Uint8ClampedArray, width, height, {
    colorType: format === 'bgra' ? 'bgra' : 'rgba',
  });
}
