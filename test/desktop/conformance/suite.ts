// One suite for the window contract. A row is a file of its own that calls `conform`, so each has its own process.
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, beforeEach, describe } from 'vitest';
import { dragTests } from './drags.js';
import { inputTests } from './input.js';
import { lifeTests } from './life.js';
import { popupTests } from './popups.js';
import { Stage } from './stage.js';
import { stateTests } from './states.js';
import { windowTests } from './windows.js';

/** The features that a column of the manual's table marks with "yes". */
function featuresOf(column) {
  const manual = readFileSync(new URL('../../../docs/backends.md', import.meta.url), 'utf8');
  const [header, , ...rows] = /^\| Feature \|.*\n(\|.*\n)+/m
    .exec(manual)[0]
    .trim()
    .split('\n')
    .map((line) => line.split('|').map((cell) => cell.trim().replaceAll('`', '')));
  if (!header.includes(column)) throw new Error(`The table in docs/backends.md has no column "${column}".`);
  return new Set(rows.filter((cells) => cells[header.indexOf(column)].startsWith('yes')).map((cells) => cells[1]));
}

/**
 * `column` heads the row's column in docs/backends.md, which says what to expect of it. `display` comes from
 * displays.ts, and is left out for the headless backend.
 */
export function conform(column, backend, display = undefined) {
  const stage = new Stage(backend, display, featuresOf(column));
  beforeAll(() => stage.start());
  beforeEach(() => stage.waitUntilEmpty());
  afterAll(() => stage.desktop?.close());
  describe('windows', () => windowTests(stage));
  describe('states', () => stateTests(stage));
  describe('popups', () => popupTests(stage));
  describe('input', () => inputTests(stage));
  if (/mutter|weston/.test(column)) describe('drag and drop', () => dragTests(stage));
  describe('life', () => lifeTests(stage));
}
