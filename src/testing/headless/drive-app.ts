import type { PlatformWindow } from '../../../backends/contract.js';
import { MullionError } from '../../../core/errors.js';
import type { App } from '../../app/contract.js';
import type { Keyboard } from '../input/keyboard.js';
import type { Pointer } from '../input/pointer.js';
import { Finder } from '../locators/locator.js';
import { Query } from '../locators/query.js';
import type { Screenshot } from '../screenshot.js';
import { HeadlessDriver } from './driver.js';

/** Gives locators, a keyboard and a pointer for an app of this process that runs on the headless backend. */
export async function driveApp(app: App): Promise<DrivenApp> {
  if (app?.backend?.name !== 'headless') {
    throw new MullionError('invalid-argument', 'Pass an app that was made by createApp with "backend: \'headless\'".');
  }
  const driver = new HeadlessDriver(app);
  await driver.keyboard.setLayout('us');
  await driver.backend.settle();
  return new DrivenApp(app, driver);
}

/** Each input call settles once the app has handled it, and laid out and painted what changed. */
export class DrivenApp extends Finder {
  /** Types into the active window. */
  readonly keyboard: Keyboard;
  readonly #app: App;
  readonly #driver: HeadlessDriver;

  /** @internal */
  constructor(app: App, driver: HeadlessDriver) {
    super(new Query(driver));
    this.keyboard = driver.keyboard;
    this.#app = app;
    this.#driver = driver;
  }

  /** The pointer of the active window. */
  get pointer(): Pointer {
    return this.#driver.pointerIn(this.#activeWindow);
  }

  /** Moves the app's clock, and runs each timeout and animation frame that falls due. */
  advance(milliseconds: number): Promise<void> {
    return this.#driver.backend.advance(milliseconds);
  }

  /** The active window and its popups. */
  async screenshot(): Promise<Screenshot> {
    await this.#driver.backend.settle();
    return this.#driver.capture(this.#activeWindow);
  }

  /** Closes the app. */
  close(): Promise<void> {
    return this.#driver.close();
  }

  get #activeWindow(): PlatformWindow {
    const window = this.#app.windows.find(({ platform }) => platform.focused) ?? this.#app.windows.at(-1);
    if (window) return window.platform;
    throw new MullionError('invalid-state', 'The app has no window. Await app.openWindow() first.');
  }
}
