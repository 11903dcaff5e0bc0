/** What the keyboard can get to, given where Tab stops. */
import type { Role } from '../../../a11y/node.js';
import { around, type Element } from '../locators/driver.js';
import { isControl, isTitleButton, tagOf } from './kinds.js';
import type { TabWalk } from './tab-walk.js';

/** One Tab stop each, with arrow keys inside. */
const COMPOSITES: readonly Role[] = [
  'radiogroup',
  'tablist',
  'toolbar',
  'menubar',
  'listbox',
  'tree',
  'grid',
  'treegrid',
];
/** In a page, these only lay out. */
const TOOLKIT_COMPOSITES: readonly Role[] = ['list', 'table'];

/** A tooltip such as "Match Case (F5)". */
const TELLS_SHORTCUT = /\((?:F\d\d?|(?:Ctrl|Alt)\+\S+)\)$/;

export function sharesItsStop(element: Element): boolean {
  const { role } = element.description;
  return COMPOSITES.includes(role) || (!element.inPage && TOOLKIT_COMPOSITES.includes(role)) || isControl(element);
}

export class Reach {
  readonly #walk: TabWalk;
  readonly #ids = new Set<string>();
  #counted = 0;

  constructor(walk: TabWalk) {
    this.#walk = walk;
  }

  includes(element: Element): boolean {
    const reached = this.#reached();
    if (reached.has(element.id) || element.description.shortcut || TELLS_SHORTCUT.test(element.help)) return true;
    // The window manager has keys for what a title bar does.
    if (isStepper(element) || isTitleButton(element) || this.#isInRadioGroup(element)) return true;
    if (this.#walk.hasTwinOf(element)) return true;
    const isMenu = ({ description: { role }, inPage }: Element): boolean =>
      inPage ? role === 'menu' : role.startsWith('menu');
    return around(element).some((outer) => isMenu(outer) || (sharesItsStop(outer) && reached.has(outer.id)));
  }

  /** In a page, a screen reader would take the arrow keys that could tell. */
  mayBeByArrows({ inPage, parent, description }: Element): boolean {
    if (!inPage || !description.focusable || parent?.description.role !== 'group') return false;
    return parent.children.some((each) => each.description.role === description.role && this.#walk.has(each));
  }

  /** A group of buttons may be one stop, but no role says so. */
  async followArrows(): Promise<void> {
    const reached = this.#reached();
    const isButton = ({ description }: Element): boolean => description.role === 'button';
    const walk = this.#walk;
    for (const stop of walk.stops.filter((each) => isButton(each) && !each.inPage)) {
      const group = stop.parent!;
      const leavesOut = group.children.some((each) => isButton(each) && !reached.has(each.id));
      if (group.description.role !== 'group' || !leavesOut) continue;
      for (const chord of ['ArrowRight', 'ArrowLeft']) {
        if (!(await walk.put(stop))) break;
        let at = await walk.press(chord);
        while (at && !reached.has(at.id) && at.parent?.id === group.id) {
          reached.add(at.id);
          at = await walk.press(chord);
        }
      }
    }
  }

  #reached(): Set<string> {
    const { stops } = this.#walk;
    for (const stop of stops.slice(this.#counted)) {
      for (const { id } of [stop, ...around(stop).filter(sharesItsStop)]) this.#ids.add(id);
    }
    this.#counted = stops.length;
    return this.#ids;
  }

  /** A browser's radio buttons belong together by a name that it does not tell, wherever they are. */
  #isInRadioGroup(radio: Element): boolean {
    if (radio.description.role !== 'radio') return false;
    const stops = this.#walk.stops.filter(({ description }) => description.role === 'radio');
    return stops.some(
      (stop) => stop.parent?.id === radio.parent?.id || (tagOf(radio) === 'input' && tagOf(stop) === 'input'),
    );
  }
}

/** The buttons beside a spin button do what its arrow keys do. */
function isStepper(element: Element): boolean {
  if (element.description.role !== 'button') return false;
  const siblings = element.parent?.children ?? [];
  const at = siblings.indexOf(element);
  const near = siblings.slice(Math.max(0, at - 2), at + 3);
  return near.some(({ description }) => description.role === 'spinbutton');
}
