export { expect } from './expect.js';
export { type OrcaFixtures, type OrcaTestOptions, test } from './fixtures.js';
export type { PageOrca, SpeechCapture } from './page-orca.js';
