/**
 * Takes the scene between two steps, and holds the next one up for a limited time only:
 *
 * 1. Read the tree. A program that has answered has most likely painted too.
 * 2. Take the screenshot, also if the tree is late.
 * 3. Once there is a password, read the tree again, since "show password" may have taken effect in between.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Element } from '../locators/driver.js';
import type { Screenshot } from '../screenshot.js';
import { withoutBackdrop } from './backdrop.js';
import { settlesBy } from './deadline.js';
import { Keystrokes } from './keystrokes.js';
import { encodePng } from './png.js';
import { PasswordFields, type Reading } from './reading.js';
import type { Secrets } from './secrets.js';
import type { Picture, Scene } from './step.js';

export interface Subject {
  readonly scale: number;
  /** Undefined while accessibility is off. To switch it on would change what the programs do. */
  read(): Promise<Element> | undefined;
  screenshot(): Promise<Screenshot>;
}

/** Milliseconds that a program gets to paint what an action did. */
const PAINT_TIME = 40;
const MOST_WORDS = 100_000;
const MOST_LINE_LENGTH = 1000;

export class Camera {
  readonly keystrokes: Keystrokes;
  /** Whether a password was given other than by typing it. */
  knowsPassword = false;
  readonly #subject: Subject;
  readonly #secrets: Secrets;
  readonly #fields: PasswordFields;
  readonly #unfinished = new Set<Promise<unknown>>();
  #isReading = false;
  #isShooting = false;
  #showedPassword = false;
  #lastPicture: Picture | undefined;

  constructor(subject: Subject, secrets: Secrets) {
    this.#subject = subject;
    this.#secrets = secrets;
    this.#fields = new PasswordFields(secrets);
    this.keystrokes = new Keystrokes(secrets);
  }

  /** Fills `scene`, and settles within `milliseconds`. Never rejects. */
  async take(scene: Scene, milliseconds: number): Promise<void> {
    const deadline = performance.now() + milliseconds;
    const painted = sleep(PAINT_TIME);
    const hadShown = this.#showedPassword;
    const reading = this.#track(this.#readInto(scene, deadline));
    const isRead = (await settlesBy(reading, deadline)) && scene.lines !== undefined;
    await painted;
    const isShot = await settlesBy(this.#track(this.#shootInto(scene)), deadline);
    if (!this.#hasPassword) return;
    scene.isDoubtful = true;
    // The screen may lag behind the tree.
    if (!isRead || !isShot || hadShown) return;
    const again = this.#read();
    if (!(await settlesBy(again, deadline))) return;
    const second = await again;
    scene.isDoubtful = !second || this.#exposes(second);
  }

  /** Waits for the parts of scenes that came late. */
  async finish(milliseconds: number): Promise<void> {
    const deadline = performance.now() + milliseconds;
    // A screenshot that arrives starts its encoding.
    await settlesBy(Promise.all(this.#unfinished), deadline);
    await settlesBy(Promise.all(this.#unfinished), deadline);
  }

  get #hasPassword(): boolean {
    return this.knowsPassword || this.keystrokes.typedPassword || this.#fields.wereFilled;
  }

  #exposes({ showsPassword, words }: Reading): boolean {
    return showsPassword || this.#secrets.appearIn(words);
  }

  async #readInto(scene: Scene, deadline: number): Promise<void> {
    const { count } = this.keystrokes;
    const reading = await this.#read(() => (scene.noTree = 'Accessibility was off. A locator or Orca switches it on.'));
    if (!reading) return this.keystrokes.missReading();
    this.keystrokes.settle(reading, performance.now() <= deadline, count);
    scene.lines = reading.lines.map((line) => line.slice(0, MOST_LINE_LENGTH));
    scene.words = reading.words.slice(0, MOST_WORDS);
    scene.showsPassword = this.#exposes(reading);
    this.#showedPassword = scene.showsPassword;
  }

  /** One at a time, so that a slow or stopped program is not asked more and more. */
  async #read(whenOff?: () => void): Promise<Reading | undefined> {
    if (this.#isReading) return undefined;
    this.#isReading = true;
    try {
      const root = await this.#subject.read();
      if (!root) whenOff?.();
      return root && this.#fields.read(root);
    } catch {
      return undefined;
    } finally {
      this.#isReading = false;
    }
  }

  async #shootInto(scene: Scene): Promise<void> {
    if (this.#isShooting) return;
    this.#isShooting = true;
    try {
      void this.#track(this.#encodeInto(scene, await this.#subject.screenshot()));
    } finally {
      this.#isShooting = false;
    }
  }

  async #encodeInto(scene: Scene, screenshot: Screenshot): Promise<void> {
    const windows = withoutBackdrop(screenshot);
    const png = await encodePng(windows);
    if (!this.#lastPicture?.png.equals(png))
      this.#lastPicture = { width: windows.width, height: windows.height, scale: this.#subject.scale, png };
    scene.picture = this.#lastPicture;
  }

  /** A part that fails is missing from its scene, and no error of the test's. */
  #track(work: Promise<void>): Promise<void> {
    const done = work.catch(() => {});
    this.#unfinished.add(done);
    void done.then(() => this.#unfinished.delete(done));
    return done;
  }
}
