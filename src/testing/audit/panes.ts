/** Finds the ways in which a toolkit's panes scroll. */
import type { Role } from '../../../a11y/node.js';
import { isLarge } from '../../../a11y/roles.js';
import { type Element, findById, inside } from '../locators/driver.js';
import { barsOf } from '../locators/scrolling.js';
import type { Axis } from './axis.js';
import { ItemAxis } from './item-axis.js';
import { isCollection, toolkitOf } from './kinds.js';
import { PixelAxis } from './pixel-axis.js';
import { reread } from './reread.js';
import type { Survey } from './survey.js';

/** In Qt, a window may be a pane itself. */
const PANES: readonly Role[] = ['window', 'scrollpane'];

/** Those along which it has more than shows. */
export async function axesOf(survey: Survey, root: Element, pane: Element): Promise<Axis[]> {
  if (pane.inPage || pane.hidden || !(PANES.includes(pane.description.role) || isCollection(pane))) return [];
  const axes = await possibleAxesOf(survey, root, pane);
  for (const axis of axes) await axis.locate(root);
  return axes.filter(({ position }) => position.end >= 1);
}

/** Gives a function that scrolls every pane back to where it is now. */
export async function savePanes(survey: Survey, root: Element, top: Element): Promise<() => Promise<void>> {
  const saved: { pane: Element; axis: Axis; home: number }[] = [];
  for (const pane of [top, ...inside(top)]) {
    for (const axis of await axesOf(survey, root, pane)) saved.push({ pane, axis, home: axis.position.current });
  }
  return async () => {
    // The inner ones first: scrolling to an item moves the panes around it too.
    for (const { pane, axis, home } of saved.toReversed()) {
      const now = await reread(survey.driver);
      if (!findById(now, pane.id)) continue;
      await axis.locate(now);
      await axis.moveTo(home);
    }
  };
}

async function possibleAxesOf(survey: Survey, root: Element, pane: Element): Promise<Axis[]> {
  const bars = barsOf(pane);
  if (bars.length === 0 && isCollection(pane)) {
    // The table of a chart's data is for screen readers, and is not drawn.
    const isData = ['chart', 'meter'].includes(pane.parent!.description.role);
    if (toolkitOf(pane) === 'Mullion') return isLarge(pane) || isData ? [] : [new ItemAxis(survey, root, pane)];
    // Qt does not list the bars of a list or table.
    return [new PixelAxis(survey, root, pane, 'x'), new PixelAxis(survey, root, pane, 'y')];
  }
  const bounds = await survey.probe.boundsOf(bars);
  return bars.map((bar, index) => {
    const { width, height } = bounds[index]!;
    // GTK lists the horizontal one first, and gives no size to one that has faded.
    const isAcross = width === height ? index < bars.length - 1 : width > height;
    return new PixelAxis(survey, root, pane, isAcross ? 'x' : 'y', bar);
  });
}
