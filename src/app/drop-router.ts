import type { DragPosition, DropAction, DropTarget } from '../../backends/transfer/contract.js';
import { DROP_MISSED } from '../../backends/transfer/incoming-drag.js';
import { containsPoint, inflate } from '../../core/geometry.js';
import { fromSurface, viewAt } from '../views/base/coordinates.js';
import type { ViewNode } from '../views/base/node.js';
import {
  AutoScroll,
  scrollablesAround,
  scrollToward,
  stepToward,
  viewportOf,
  type Scrollable,
} from '../views/behaviours/auto-scroll.js';
import type { Stage } from './stage.js';

interface Taker {
  readonly view: ViewNode;
  readonly target: DropTarget;
  readonly actions: readonly DropAction[];
}

const SCROLL_MARGIN = 24;
/** A drag that only crosses an edge, or drops on the last row at once, scrolls nothing. */
const SCROLL_DELAY = 250;
/** How far past its edge a view goes on scrolling. Beyond that the drag is on its way somewhere else. */
const SCROLL_REACH = 64;

/** Offers a drag to the views under it, from the innermost, until one would take it. Near an edge, they scroll. */
export function dropRouter(stage: Stage): DropTarget {
  const scrolling = new AutoScroll(SCROLL_DELAY);
  let current: Taker | undefined;
  /** The last answer that the source got. */
  let promised: readonly DropAction[] | undefined;
  /** Those that the drag was last inside. */
  let scrollables: Scrollable[] = [];

  const takerAt = (drag: DragPosition): Taker | undefined => {
    stage.update();
    for (const view of viewAt(stage.root, drag.position)?.ancestry() ?? []) {
      const target = view.disabled ? undefined : dropTargetOf(view);
      const answer = target?.over({ ...drag, position: fromSurface(view, drag.position) });
      if (target && answer) return { view, target, actions: [answer].flat() };
    }
    return undefined;
  };
  const handTo = (taker: Taker | undefined): void => {
    if (current?.view !== taker?.view) current?.target.leave?.();
    current = taker;
  };
  /** The source hears of a change only when the pointer moves, so until then the drop must stay what it was told. */
  const retarget = (drag: DragPosition): void => {
    if (!promised) return;
    const taker = takerAt(drag);
    handTo(taker);
    if (!promised.every((action) => taker?.actions.includes(action))) handTo(undefined);
  };
  const scroll = (drag: DragPosition): boolean => {
    const near = scrollables.filter((each) => each.view.host && isNear(each, drag));
    if (!near.some((each) => scrollToward(each, drag.position, SCROLL_MARGIN))) return false;
    retarget(drag);
    return true;
  };
  const stopScrolling = (): void => {
    scrolling.stop();
    scrollables = [];
  };

  return {
    leave() {
      stopScrolling();
      handTo(undefined);
    },
    over(drag) {
      handTo(takerAt(drag));
      const under = scrollablesAround(viewAt(stage.root, drag.position)).filter(({ view }) => takesDrops(view));
      const left = scrollables.filter(({ view }) => !under.some((each) => each.view === view));
      const aimsElsewhere = ({ view }: Scrollable): boolean => current !== undefined && !view.isInside(current.view);
      scrollables = [...left.filter((each) => each.view.host && isNear(each, drag) && !aimsElsewhere(each)), ...under];
      if (scrollables.some((each) => isAtEdge(each, drag))) scrolling.run(stage.root, () => scroll(drag));
      else scrolling.stop();
      promised = current?.actions;
      return promised;
    },
    drop(drop) {
      const taker = current;
      current = undefined;
      stopScrolling();
      return taker ? taker.target.drop({ ...drop, position: fromSurface(taker.view, drop.position) }) : DROP_MISSED;
    },
  };
}

function dropTargetOf(view: ViewNode): DropTarget | undefined {
  return view.behaviours.find(({ drop }) => drop)?.drop;
}

/** A list that things are only dragged out of stays as it is. */
function takesDrops(view: ViewNode): boolean {
  const holdsTarget = (outer: ViewNode): boolean => dropTargetOf(outer) !== undefined || outer.shown.some(holdsTarget);
  return view.ancestry().some(dropTargetOf) || holdsTarget(view);
}

function isAtEdge(scrollable: Scrollable, { position }: DragPosition): boolean {
  const { x, y } = stepToward(scrollable, position, SCROLL_MARGIN);
  return x !== 0 || y !== 0;
}

function isNear(scrollable: Scrollable, { position }: DragPosition): boolean {
  return containsPoint(inflate(viewportOf(scrollable), SCROLL_REACH), position);
}
