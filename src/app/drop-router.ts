import type { DropTarget } from '../../backends/transfer/contract.js';
import { fromSurface, viewAt } from '../views/base/coordinates.js';
import type { ViewNode } from '../views/base/node.js';
import type { Stage } from './stage.js';

/** Offers a drag to the views under it, from the innermost, until one would take it. */
export function dropRouter(stage: Stage): DropTarget {
  let current: { readonly view: ViewNode; readonly target: DropTarget } | undefined;
  const leave = (): void => {
    current?.target.leave?.();
    current = undefined;
  };
  return {
    leave,
    over(drag) {
      stage.update();
      for (const view of viewAt(stage.root, drag.position)?.ancestry() ?? []) {
        const target = view.disabled ? undefined : view.behaviours.find(({ drop }) => drop)?.drop;
        const action = target?.over({ ...drag, position: fromSurface(view, drag.position) });
        if (!target || !action) continue;
        if (current?.view !== view) leave();
        current = { view, target };
        return action;
      }
      return void leave();
    },
    drop(drop) {
      const taker = current;
      current = undefined;
      return taker?.target.drop({ ...drop, position: fromSurface(taker.view, drop.position) });
    },
  };
}
