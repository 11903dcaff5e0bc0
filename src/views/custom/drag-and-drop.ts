import type { Drop, DropAction, TransferContent } from '../../../backends/transfer/contract.js';
import { coveringPixels, distanceBetween, rectOfSize, type LogicalPoint } from '../../../core/geometry.js';
import { allocatePixels, type PixelBuffer } from '../../../core/pixels.js';
import { Layer } from '../../render/layer.js';
import { rasterize } from '../../render/rasterize.js';
import { ViewNode } from '../base/node.js';
import { demand, read, type Prop } from '../base/props.js';
import type { Behaviour } from '../base/spec.js';
import type { View, ViewProps } from '../base/view.js';
import { wrapping } from '../base/wrapping.js';
import { TOUCH_SLOP } from '../behaviours/scrolling.js';

/** For `dragSource`: what a drag offers, and what the receiver may do with it. */
export interface DragSourceProps extends ViewProps {
  /** Read as the drag begins. */
  readonly content: Prop<TransferContent>;
  /** Default: `['copy']`. */
  readonly actions?: readonly DropAction[];
  /** What the receiver did, or undefined if there was none. After `move`, delete the original. */
  readonly onDragEnd?: (action: DropAction | undefined) => unknown;
}

/** For `dropZone`: which drags it takes, and what it does with one. */
export interface DropZoneProps extends ViewProps {
  /** The MIME types that it takes, such as `text/plain`, or `text/uri-list` for files. */
  readonly types: readonly string[];
  /** Default: `['copy']`. */
  readonly actions?: readonly DropAction[];
  /** The data can be read until the promise that it may return has settled. */
  readonly onDrop: (drop: Drop) => unknown;
}

const LARGEST_IMAGE = 1024;

/** Lets the mouse drag its content to any program. Offer a way by keyboard too, such as Copy. */
export function dragSource(props: DragSourceProps, content: View): View {
  let start: LogicalPoint | undefined;
  const drag = async (view: ViewNode, hotspot: LogicalPoint): Promise<void> => {
    const pixels = snapshot(view);
    const action = await view.window.startDrag({
      content: read(props.content),
      actions: props.actions,
      image: pixels && { pixels, hotspot },
    });
    await props.onDragEnd?.(action);
  };
  const behaviour: Behaviour = {
    intercept({ type, button, position, touch }, view, captured) {
      if (type === 'pointerdown') start = button === 'primary' && !touch ? position : undefined;
      if (!start || captured || distanceBetween(position, start) <= TOUCH_SLOP) return false;
      const hotspot = start;
      start = undefined;
      view.guard(() => drag(view, hotspot));
      return true;
    },
  };
  return new ViewNode(
    props,
    { ...wrapping(content), style: () => ({ cursor: 'grab' }), behaviours: [behaviour] },
    content,
  );
}

/** Takes drops from any program, and is outlined while one that it would take is over it. */
export function dropZone(props: DropZoneProps, content: View): View {
  const { types, actions = ['copy'], onDrop } = { ...props };
  demand(
    Array.isArray(types) && typeof onDrop === 'function',
    'A drop zone needs a list of types and an onDrop',
    props,
  );
  const behaviour: Behaviour = {
    mount: ({ window }) => window.acceptDrops(),
    drop: {
      over(drag) {
        const possible = drag.types.some((type) => types.includes(type))
          ? actions.filter((action) => drag.actions.includes(action))
          : [];
        view.setFlag('pressed', possible.length > 0);
        return possible.length > 0 ? possible : undefined;
      },
      leave: () => view.setFlag('pressed', false),
      drop(drop) {
        view.setFlag('pressed', false);
        return onDrop(drop);
      },
    },
  };
  const view: ViewNode = new ViewNode(
    props,
    {
      ...wrapping(content),
      style: ({ theme }) => ({ pressed: { border: 'focusRing', borderWidth: 2, radius: theme.radius } }),
      behaviours: [behaviour],
    },
    content,
  );
  return view;
}

function snapshot(view: ViewNode): PixelBuffer | undefined {
  const { scale } = view.host!;
  const area = coveringPixels(rectOfSize(view.size), scale);
  if (area.width > LARGEST_IMAGE || area.height > LARGEST_IMAGE) return undefined;
  const pixels = allocatePixels(area);
  rasterize(view.shown[0]?.picture.layer ?? new Layer(), [], scale, area, pixels);
  return pixels;
}
