import type { AccessibleNode } from '../../../a11y/node.js';
import type { PhysicalRect, Point } from '../../../core/geometry.js';
import type { Driver, Element } from '../locators/driver.js';

/** Red, green and blue, from 0 to 255. */
export type Color = readonly number[];

/** A stretch of an element's text that has one style, on one line. */
export interface TextSample {
  readonly rect: PhysicalRect;
  /** These are what a web page says of it. */
  readonly style?: TextStyle;
}

export interface TextStyle {
  readonly words: string;
  /** In code points of the element's text. */
  readonly start: number;
  readonly color: Color | undefined;
  readonly background: Color | undefined;
  readonly points: number | undefined;
  readonly isBold: boolean;
}

export interface Spot {
  readonly element: Element;
  readonly point: Point<'physical'>;
}

/** What an audit needs besides a driver: answers for many elements at once, and ways to put things back. */
export interface Probe {
  /** Empty for an element with no place. */
  boundsOf(elements: readonly Element[]): Promise<PhysicalRect[]>;
  samplesOf(elements: readonly Element[]): Promise<TextSample[][]>;
  /** For each spot, whether another window lies over it. */
  areUnderWindows?(spots: readonly Spot[]): Promise<boolean[]>;
  /** Those that have the focus now, with no new reading of the tree. */
  focusedAmong?(elements: readonly Element[]): Promise<Element[]>;
  /** Those that have a shortcut, or an item of the same name in their window's menu bar. */
  withOtherWay?(controls: readonly Element[]): Promise<Element[]>;
  /** The place of all the items of a list or table that scrolls with no bar in the tree. */
  contentOf?(collection: Element): Promise<PhysicalRect | undefined>;
  /** Stops a screen reader that is reading a page aloud, and scrolling it as it goes. */
  hush?(): Promise<void>;
  /** Moves the pointer aside, where it shows in screenshots and would pass for text. */
  parkPointer?(): Promise<void>;
  /** Gives whether the program agreed. */
  setValue?(element: Element, value: number): Promise<boolean>;
  /** Scrolls a page so that the element moves by so many pixels of the screen. */
  shift?(element: Element, by: Point<'physical'>): Promise<void>;
  scrollToText?(element: Element, offset: number): Promise<void>;
  /** Gives a function that puts the fields' carets and selections back. */
  saveCarets?(fields: readonly Element[]): Promise<() => Promise<void>>;
}

type OfThisProcess = Element & { readonly node?: AccessibleNode };

export function probeOf(driver: Driver): Probe {
  return (
    driver.probe?.() ?? {
      boundsOf: (elements) => Promise.all(elements.map((element) => driver.boundsOf(element))),
      samplesOf: (elements) =>
        Promise.all(elements.map(async (element) => [{ rect: await driver.textBoundsOf(element) }])),
      setValue: async (element, value) =>
        (element as OfThisProcess).node?.perform?.({ type: 'set-value', value }) === true,
    }
  );
}
