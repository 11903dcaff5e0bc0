import type { Orca } from '../orca/orca.js';
import type { WaitOptions } from '../waiting.js';

/** What `orca.capture` gives. */
export interface SpeechCapture<T> {
  /** What the action gave. */
  readonly result: T;
  /** All that Orca said about it, which may be nothing. */
  readonly spokenPhrase: string;
  /** The same as `spokenPhrase`. */
  readonly itemText: string;
}

/** The `orca` fixture: the kit's Orca, with the methods that Guidepup gives a screen reader. */
export interface PageOrca extends Orca {
  /** Waits for the page, puts Orca on its first line in browse mode, and starts the logs anew with that line. */
  navigateToWebContent(options?: WaitOptions): Promise<void>;
  /** Moves to the next line. Like the other moves, it first switches to browse mode. */
  next(options?: WaitOptions): Promise<void>;
  previous(options?: WaitOptions): Promise<void>;
  nextHeading(options?: WaitOptions): Promise<void>;
  previousHeading(options?: WaitOptions): Promise<void>;
  nextLink(options?: WaitOptions): Promise<void>;
  previousLink(options?: WaitOptions): Promise<void>;
  nextLandmark(options?: WaitOptions): Promise<void>;
  previousLandmark(options?: WaitOptions): Promise<void>;
  /** Presses Space on a check box, radio button or switch, and Enter on anything else. */
  act(options?: WaitOptions): Promise<void>;
  /** Switches to focus mode. */
  interact(options?: WaitOptions): Promise<void>;
  /** Switches to browse mode. */
  stopInteracting(options?: WaitOptions): Promise<void>;
  /** Presses a real key or chord, which Orca sees, unlike one of `page.keyboard`. */
  press(chord: string, options?: WaitOptions): Promise<void>;
  /** Types by real keys. In a text field it first switches to focus mode. */
  type(text: string, options?: WaitOptions): Promise<void>;
  /** Does an action, such as one of Playwright's, and gives what Orca says about it. */
  capture<T>(action: () => T | Promise<T>, options?: WaitOptions): Promise<SpeechCapture<T>>;
  /** The last entry of `spokenPhraseLog`, or `''`. */
  lastSpokenPhrase(options?: WaitOptions): Promise<string>;
  /** Once Orca is quiet: one phrase for each command, and one for what it said between two. */
  spokenPhraseLog(options?: WaitOptions): Promise<string[]>;
  clearSpokenPhraseLog(options?: WaitOptions): Promise<void>;
  /** Orca has no text for an item besides what it says. These three are as those above, on a log of their own. */
  itemText(options?: WaitOptions): Promise<string>;
  itemTextLog(options?: WaitOptions): Promise<string[]>;
  clearItemTextLog(options?: WaitOptions): Promise<void>;
}
