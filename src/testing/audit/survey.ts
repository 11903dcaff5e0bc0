import type { Driver } from '../locators/driver.js';
import type { Camera } from './camera.js';
import type { Probe } from './probe.js';
import type { Tally } from './tally.js';

/** What the parts of one audit share. */
export interface Survey {
  readonly driver: Driver;
  readonly probe: Probe;
  readonly tally: Tally;
  readonly camera: Camera;
  /** The program is someone's own, and is only read. */
  readonly isPassive: boolean;
}
