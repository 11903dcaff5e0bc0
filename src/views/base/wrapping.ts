import { portionOf, type Size } from '../../layout/layout.js';
import { fillingLayout } from '../../layout/overlay.js';
import { nodeOf } from './node.js';
import { read, type Prop } from './props.js';
import type { ViewSpec } from './spec.js';
import type { View } from './view.js';

/** For a view that only adds behaviour to its content, and so asks for the room that the content would. */
export function wrapping(content: View, what = 'The content'): Pick<ViewSpec, 'defaults' | 'stretches' | 'layout'> {
  const { props, spec } = nodeOf(content, what);
  return {
    defaults: { width: shareOf(props.width), height: shareOf(props.height) },
    stretches: spec.stretches,
    layout: () => fillingLayout,
  };
}

/** A size in pixels needs no passing on: the content measures that much. */
function shareOf(size: Prop<Size> | undefined): Prop<Size> | undefined {
  if (size === undefined) return undefined;
  return () => {
    const wanted = read(size);
    return wanted && portionOf(wanted) > 0 ? wanted : 'shrink';
  };
}
