import type { Listed } from '../../../a11y/format.js';
import type { PhysicalRect } from '../../../core/geometry.js';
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
}

/** What locators need of a program, whether it is on a bus or in this process. */
export interface Driver {
  readonly keyboard: Keyboard;
  /** Milliseconds within which a second click on the same spot would count as a double click. */
  readonly doubleClickTime: number;
  /** Throws a `NotYet` when the tree changed under the reading. */
  read(): Promise<Element>;
  /** In the pixels that the element's pointer and screenshot count. */
  boundsOf(element: Element): Promise<PhysicalRect>;
  /** Where the element's text is drawn, as closely as the program tells. */
  textBoundsOf(element: Element): Promise<PhysicalRect>;
  /** Pixels of the screen in one logical pixel. */
  scaleOf(element: Element): number;
  pointerOf(element: Element): Pointer;
  screenshotOf(element: Element): Promise<Screenshot>;
  /** These two ask the program, as assistive technology does, and give whether it agreed. */
  focus(element: Element): Promise<boolean>;
  scrollIntoView(element: Element): Promise<boolean>;
  /** Lets the program work. */
  pause(milliseconds: number): Promise<void>;
  /** Throws when there is no use in waiting. */
  assertRunning(waitingFor: string): void;
  /** What else helps to understand a timeout. */
  context(): string[];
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

export function holdsFocus(element: Element): boolean {
  return element.focused || element.children.some(holdsFocus);
}
