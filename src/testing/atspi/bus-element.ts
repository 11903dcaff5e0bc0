import type { Reference } from '../../../a11y/atspi/references.js';
import type { Element } from '../locators/driver.js';

export interface Application {
  readonly reference: Reference;
  readonly pid: number;
  readonly toolkit: string;
  /** Of the toolkit, such as `4.18.6`. */
  readonly version?: string;
  /** The path that last said it took the focus. In a GTK 3 combo box, that is a button which no one lists as a child. */
  lastFocused?: string;
}

export interface BusElement extends Element {
  readonly reference: Reference;
  /** In a web view, that of the window and not of the page's own process. */
  readonly application: Application;
  readonly attributes: Readonly<Record<string, string>>;
  /** As the program gives it: in a page, with U+FFFC for each child. Offsets on the bus count its code points. */
  readonly rawText: string | undefined;
}

/** An element whose reading is not finished. */
export type Draft = Omit<{ -readonly [Key in keyof BusElement]: BusElement[Key] }, 'children'> & {
  children: Draft[];
};

/** In a web view, whose page another process serves. */
export function isEmbedded({ reference, application }: Pick<BusElement, 'reference' | 'application'>): boolean {
  return reference[0] !== application.reference[0];
}

/** GTK 3 calls itself "gtk". */
export function isGtk4({ toolkit }: Application): boolean {
  return toolkit === 'GTK';
}

/** Before 4.10, GTK 4 says of no control that it shows, names one by its class, and gives its place exactly. */
export function isEarlyGtk4(application: Application): boolean {
  return isGtk4(application) && /^4\.\d\./.test(application.version ?? '');
}
