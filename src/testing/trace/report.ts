/** What a trace shows. Every text in it has been through `Redactor`. */
import type { Picture, Step } from './step.js';

export interface Report {
  readonly started: Date;
  /** Such as the display and Orca's version. */
  readonly facts: readonly string[];
  /** With those that were left out. */
  readonly stepCount: number;
  readonly steps: readonly ShownStep[];
}

export interface ShownStep extends Pick<Step, 'start' | 'duration' | 'outcome' | 'error'> {
  readonly number: number;
  readonly title: string;
  /** Undefined where Orca has not run. */
  readonly speech: readonly Spoken[] | undefined;
  /** What the braille display showed after it, if there is one. */
  readonly braille: string | undefined;
  /** Or why there is none. */
  readonly picture: Picture | string;
  readonly tree: readonly string[] | string;
}

export interface Spoken {
  readonly text: string;
  readonly interrupted?: boolean;
}
