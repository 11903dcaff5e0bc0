import { type Driver, type Element, NotYet, type ReadOptions } from '../locators/driver.js';

const MOST_TRIES = 8;

/** A program that keeps changing spoils a reading now and then, which is no reason to start the whole audit again. */
export async function reread(driver: Driver, options?: ReadOptions): Promise<Element> {
  for (let tries = 1; ; tries++) {
    try {
      return await driver.read(options);
    } catch (error) {
      if (!(error instanceof NotYet) || tries === MOST_TRIES) throw error;
    }
  }
}
