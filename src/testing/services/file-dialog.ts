import { isAbsolute } from 'node:path';
import { MullionError } from '../../../core/errors.js';
import { AtspiDriver, type Stage } from '../atspi/driver.js';
import type { BusElement } from '../atspi/bus-element.js';
import { type Element, inside } from '../locators/driver.js';
import { Attempts, happens, notYet } from '../locators/retry.js';
import type { WaitOptions } from '../waiting.js';

/** The dialogs of GTK 3, GTK 4 and Qt, by a part that each has. The desktop's language is English. */
const MARKS = ['File Chooser Widget', 'Open your personal folder', 'File name:'];
const REPLACE = ['Replace', 'Yes'];
/** GTK drops Enter while it is still reading the folder that was typed. */
const ENTER_PATIENCE = 1000;

/** Answers the file dialog that is open, or the next to open: GTK's, as the portal and zenity show, or Qt's. */
export class FileDialog {
  readonly #stage: Stage;
  readonly #driver: AtspiDriver;

  /** @internal */
  constructor(stage: Stage) {
    this.#stage = stage;
    this.#driver = new AtspiDriver(stage);
  }

  /** Enters the path of a file or folder and accepts it, agreeing to replace a file. Resolves once the dialog has gone. */
  async choose(path: string, options?: WaitOptions): Promise<void> {
    if (typeof path !== 'string' || !isAbsolute(path)) {
      throw new MullionError('invalid-argument', `Choose an absolute path, not ${JSON.stringify(path)}.`);
    }
    const attempts = new Attempts(this.#driver, options);
    const { keyboard } = this.#driver;
    const dialog = await activeDialog(attempts);
    // Among its recent files, GTK accepts no typed folder. Alt+Home leaves them.
    if (!pathField(dialog)) await keyboard.press('Alt+Home', 'Control+l');
    const field = await attempts.until(
      'the field for a path',
      (root) => pathField(findDialog(root)) ?? notYet('no text field has the focus.'),
    );
    // Not by keys: the dialog would complete the path as it is typed, and a name may have a line break.
    const client = await this.#stage.client();
    await client.call((field as BusElement).reference, 'EditableText.SetTextContents', 'b', 's', [path]);

    const isGone = (root: Element): boolean => !root.children.some(({ id, hidden }) => id === dialog.id && !hidden);
    await attempts.until(`the file dialog to accept ${path}`, async (root) => {
      if (isGone(root)) return;
      const replace = replaceButton(root);
      if (replace)
        await client.call((replace as BusElement).reference, 'Action.DoAction', 'b', 'i', [0]).catch(() => {});
      else if (findDialog(root)?.description.active) await keyboard.press('Enter');
      await happens(this.#driver, ENTER_PATIENCE, (now) => isGone(now) || (!replace && Boolean(replaceButton(now))));
      notYet('it is still open.');
    });
  }

  /** Presses Escape. Resolves once the dialog has gone. */
  async cancel(options?: WaitOptions): Promise<void> {
    const attempts = new Attempts(this.#driver, options);
    const { id } = await activeDialog(attempts);
    await this.#driver.keyboard.press('Escape');
    await attempts.until(
      'the file dialog to close',
      (root) => findDialog(root)?.id !== id || notYet('it is still open.'),
    );
  }
}

function findDialog(root: Element): Element | undefined {
  return root.children.find((window) => !window.hidden && inside(window).some(({ name }) => MARKS.includes(name)));
}

function activeDialog(attempts: Attempts): Promise<Element> {
  return attempts.until('a file dialog', (root) => {
    const dialog = findDialog(root) ?? notYet('none is open.');
    return dialog.description.active ? dialog : notYet('it does not have the keyboard.');
  });
}

function pathField(dialog: Element | undefined): Element | undefined {
  return (
    dialog &&
    inside(dialog).find(({ focused, hidden, description }) => focused && !hidden && description.role === 'textbox')
  );
}

function replaceButton(root: Element): Element | undefined {
  const { pid } = (findDialog(root) as BusElement | undefined)?.application ?? {};
  return inside(root).find(
    (each) =>
      (each as BusElement).application.pid === pid &&
      !each.hidden &&
      each.description.role === 'button' &&
      REPLACE.includes(each.name),
  );
}
