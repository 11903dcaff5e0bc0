import { computed, effect, signal, untracked } from '@preact/signals-core';
import type { ImageData } from 'skia-canvas';
import type { MullionError } from '../../../core/errors.js';
import { isEmpty, type LogicalSize } from '../../../core/geometry.js';
import { debugLog } from '../../../core/log.js';
import type { ImageSource } from '../../images/source.js';
import type { Viewing } from '../../images/viewing.js';
import { fillingLayout } from '../../layout/overlay.js';
import type { Painter } from '../../render/painter.js';
import { when } from '../base/fragments.js';
import { ViewNode } from '../base/node.js';
import { checked, demand, isReactive, read, textProp, type Prop } from '../base/props.js';
import type { View, ViewProps } from '../base/view.js';
import { fitProp, fitted, measurePicture, paintPicture, wholePixels, type Fit } from './fit.js';
import { standIn } from './stand-in.js';

/** For `image`: the picture, its description, and what shows until it has loaded. */
export interface ImageProps extends ViewProps {
  /** PNG, JPEG, WebP, GIF or SVG. While it is undefined, the placeholder shows. */
  readonly source: Prop<ImageSource | undefined>;
  /** What the image shows, for those who cannot see it. An empty one marks it as decoration. */
  readonly description: Prop<string>;
  /** Default: `contain`. */
  readonly fit?: Prop<Fit>;
  /** Whether an animated GIF moves. Default: unless the user asked for reduced motion. */
  readonly playing?: Prop<boolean>;
  /** Shown until the image is ready. */
  readonly placeholder?: View;
  /** Shown if it cannot be loaded. Default: a warning sign and the description. */
  readonly fallback?: View;
  /** Gets the image's own size, once it shows. */
  readonly onLoad?: (size: LogicalSize) => unknown;
  readonly onError?: (error: MullionError) => unknown;
}

const log = debugLog('images');

// All that loads and decodes is imported when the first image appears.
let loaded: typeof Viewing | undefined;

/** A picture from a file, an address or bytes, which is decoded in another process. */
export function image(props: ImageProps): View {
  const rule = 'An image needs a description for screen readers, or "" if it is decoration. It must be text';
  demand(typeof props?.description === 'string' || isReactive(props?.description), rule, props?.description);
  demand('source' in props, 'An image needs a source', undefined);
  const description = textProp(props.description, "An image's description");
  const source = computed(checked(props.source, checkSource));
  const fit = fitProp(props.fit);
  const viewing = signal<Viewing | undefined>(undefined);
  const error = computed(() => viewing.value?.error.value);
  const ready = computed(() => viewing.value?.bitmap.value !== undefined);

  function follow(view: ViewNode): () => void {
    let [current, wanted]: [ImageSource | undefined, boolean] = [undefined, true];
    view.guard(() => (current = source.value));
    const start = (): void => void (wanted && current !== undefined && (viewing.value = new loaded!(view, current)));
    if (loaded) untracked(start);
    else {
      const importing = import('../../images/viewing.js').then((module) => ((loaded = module.Viewing), start()));
      view.window.expect(importing);
      view.guard(() => importing);
    }
    return () => {
      wanted = false;
      viewing.peek()?.close();
      viewing.value = undefined;
    };
  }

  function report(view: ViewNode): void {
    const [failure, asset] = [error.value, ready.value ? viewing.value?.asset.value : undefined];
    untracked(() => {
      if (failure) log(failure.message);
      if (failure) view.guard(() => props.onError?.(failure));
      else if (asset) view.guard(() => props.onLoad?.({ width: asset.width, height: asset.height }));
    });
  }

  function paint(painter: Painter, view: ViewNode): void {
    const [current, { scale }] = [viewing.value, view.host!];
    const asset = current?.asset.value;
    if (!asset || isEmpty(view.inner)) return;
    const whole = fitted(asset, view.inner, fit());
    const density = scale * zoomOf(view);
    const needed = { width: wholePixels(whole.width * density), height: wholePixels(whole.height * density) };
    untracked(() => current.showAt(needed));
    const bitmap = current.bitmap.value;
    if (!bitmap) return;
    const plays = asset.delays.length > 0 && (read(props.playing) ?? !view.window.clock.reducedMotion.value);
    if (!plays) current.pause();
    // An animation is drawn anew on each paint, because being drawn is what makes it go on.
    paintPicture(painter, view, whole, plays ? {} : bitmap, (): ImageData => {
      if (view.host && view.host.scale !== scale) view.repaint();
      else if (plays) current.play();
      return bitmap;
    });
  }

  return new ViewNode(
    { ...props, description: undefined },
    {
      layout: () => fillingLayout,
      measure(room, view) {
        const asset = viewing.value?.asset.value;
        const standIns = view.flow.map(({ box }) => box);
        return asset ? measurePicture(asset, room, view) : fillingLayout.measure(standIns, room);
      },
      style: () => ({ clip: !ready.value }),
      paint,
      behaviours: [{ mount: (view) => effect(() => follow(view)) }, { mount: (view) => effect(() => report(view)) }],
      describe: () => ({
        ...(description() && { name: description(), description: error.value && 'Could not be loaded' }),
        role: description() ? 'img' : 'generic',
        children: [],
      }),
    },
    [
      when(
        () => !ready.value && !error.value,
        () => props.placeholder ?? standIn('image'),
      ),
      when(error, () => props.fallback ?? standIn('warning', description)),
    ],
  );
}

/** How much transforms enlarge a view. A popup is not transformed with the view that opened it. */
function zoomOf(view: ViewNode): number {
  const around = view.ancestry().filter(({ host }) => host === view.host);
  const zoom = around.reduce((product, { style }) => product * (style.scale ?? 1), 1);
  return Math.max(1, Math.abs(zoom));
}

function checkSource(source: ImageSource | undefined): ImageSource | undefined {
  const valid = source === undefined || source instanceof URL || source instanceof Uint8Array;
  demand(valid || typeof source === 'string', "An image's source must be a path, a URL or bytes", source);
  return source;
}
