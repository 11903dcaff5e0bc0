import type { Listed } from '../../../a11y/format.js';
import type { PhysicalRect, Point } from '../../../core/geometry.js';
import type { Probe } from '../audit/probe.js';
import type { Keyboard } from '../input/keyboard.js';
import type { Pointer } from '../input/pointer.js';
import type { Screenshot } from '../screenshot.js';

/** One object of a program as it was at one moment. The top one stands for the program, and holds its windows. */
export interface Element extends Listed {
  /** The same for the same object in a later reading. */
  readonly id: string;
  readonly help: string;
  readonly parent: Element | undefined;
  readonly children: readonly Element[];
  /** It is a web page, or a part of one. */
  readonly inPage?: boolean;
  /** In a page: its text with that of all the blocks inside it. */
  readonly wholeText?: string;
  /** Its program does not tell where it is, as GTK 4.8 does not of a popover. So it takes keys, and no pointer. */
  readonly unplaced?: boolean;
  /** It has more children than were read: those out of sight, those past a limit, or all of a program's. */
  readonly unread?: 'out-of-sight' | 'too-many' | 'not-on-bus';
}

export interface ReadOptions {
  /** Whether to read the items of a virtual collection that are out of sight, which the program must make up. */
  readonly whole?: boolean;
}

/** What locators need of a program, whether it is on a bus or in this process. */
export interface Driver {
  readonly keyboard: Keyboard;
  /** Milliseconds within which a second click on the same spot would count as a double click. */
  readonly doubleClickTime: number;
  /** Throws a `NotYet` when the tree changed under the reading. */
  read(options?: ReadOptions): Promise<Element>;
  /** In the pixels that the element's pointer and screenshot count. */
  boundsOf(element: Element): Promise<PhysicalRect>;
  /** Where the element's text is drawn, as closely as the program tells. */
  textBoundsOf(element: Element): Promise<PhysicalRect>;
  /** What a click at the point would reach in place of the element, such as `the window "Tips"`. */
  coverAt?(element: Element, point: Point<'physical'>): Promise<string | undefined>;
  /** Whether a click at the point might miss, because the program tells the element's place only roughly. */
  mayMiss?(element: Element, point: Point<'physical'>): Promise<boolean>;
  /** Whether it is a list or combo box whose options cannot be found on the screen. */
  hidesList?(element: Element): boolean;
  /** Whether its toolkit lets no assistive technology move the focus. */
  refusesFocus?(element: Element): boolean;
  /** Does the element's first action, as assistive technology does. Gives whether the program agreed. */
  activate?(element: Element): Promise<boolean>;
  /** Makes sure that a screen reader will follow the focus to an element that is about to be clicked. */
  prepareToClick?(element: Element): Promise<void>;
  /** Makes sure that a screen reader lets typed keys through to the field that has the focus. */
  prepareToType?(field: Element): Promise<void>;
  /** Pixels of the screen in one logical pixel. */
  scaleOf(element: Element): number;
  pointerOf(element: Element): Pointer;
  screenshotOf(element: Element): Promise<Screenshot>;
  /** These two ask the program, as assistive technology does, and give whether it agreed. */
  focus(element: Element): Promise<boolean>;
  scrollIntoView(element: Element, edge?: 'top' | 'bottom'): Promise<boolean>;
  /** Lets the program work. */
  pause(milliseconds: number): Promise<void>;
  /** Throws when there is no use in waiting. */
  assertRunning(waitingFor: string): void;
  /** What else helps to understand a timeout. */
  context(): string[];
  /** What an audit asks besides. */
  probe?(): Probe;
}

/** Ends one attempt. The message says what is still wrong. */
export class NotYet extends Error {}

/** Parents come first. */
export function inside(element: Element): Element[] {
  return element.children.flatMap((child) => [child, ...inside(child)]);
}

/** The nearest comes first, and the program is left out. */
export function around({ parent }: Element): Element[] {
  return parent?.parent ? [parent, ...around(parent)] : [];
}

export function windowOf(element: Element): Element {
  return around(element).at(-1) ?? element;
}

export function rootOf(element: Element): Element {
  return windowOf(element).parent ?? element;
}

/** In a menu or in the list of a combo box, which may reach out of its window. */
export function isInPopup(element: Element): boolean {
  return around(element).some(isPopup) || element.description.role === 'menu';
}

/** In GTK 3 and Mullion, an item of a menu bar holds its menu's items itself. */
export function isPopup({ description: { role } }: Element): boolean {
  return role === 'menu' || role === 'menuitem' || role === 'combobox';
}

export function findById(root: Element, id: string): Element | undefined {
  return inside(root).find((element) => element.id === id);
}

export function focusIn(root: Element): Element | undefined {
  return inside(root).findLast(({ focused }) => focused);
}

export function holdsFocus(element: Element): boolean {
  return element.focused || element.children.some(holdsFocus);
}
