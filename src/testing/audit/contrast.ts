/** The contrast of text, measured on the screen so that it holds for any toolkit and theme. */
import { inflate, intersect, type PhysicalRect, type Point, rectOfSize } from '../../../core/geometry.js';
import { type Element, windowOf } from '../locators/driver.js';
import type { Screenshot } from '../screenshot.js';
import { blendsIn, inkIn } from './ink.js';
import type { TextStyle } from './probe.js';
import type { UncheckedReason } from './report.js';
import type { Survey } from './survey.js';

/** A part of the screen that has an element's text or icon, and nothing else. */
export interface Patch {
  readonly element: Element;
  readonly rect: PhysicalRect;
  readonly required: number;
  readonly style?: TextStyle;
}

/** With neither, it passes. */
export interface Reading {
  readonly problem?: string;
  readonly reason?: UncheckedReason;
  /** The page's colours are there, so nothing covers it. */
  readonly isSure?: boolean;
}

export const REQUIRED = { normal: 4.5, large: 3 };
/** Logical pixels of a control's edge, whose border says nothing of its text. */
const BORDER = 3;
const MOST_LOOKS = 6;

/** What seems to fail is measured until it stays the same. */
export async function readPatches({ camera }: Survey, patches: readonly Patch[]): Promise<Reading[]> {
  const look = async (): Promise<Reading[]> => {
    const screens = new Map<Element, Screenshot>();
    for (const window of new Set(patches.map(({ element }) => windowOf(element)))) {
      screens.set(window, await camera.take(window));
    }
    return patches.map((patch) => read(screens.get(windowOf(patch.element))!, patch));
  };
  let readings = await look();
  let isSteady = readings.map(({ problem, reason }) => !problem && reason !== 'not-drawn');
  for (let looks = 1; looks < MOST_LOOKS && isSteady.includes(false); looks++) {
    await camera.wait();
    const before = readings;
    readings = await look();
    isSteady = readings.map(({ problem }, index) => !problem || problem === before[index]!.problem);
  }
  return readings.map((reading, index) => (isSteady[index] ? reading : { reason: 'changing' }));
}

export function withoutBorder(bounds: PhysicalRect, scale: number): PhysicalRect {
  const hasRoom = Math.min(bounds.width, bounds.height) >= 6 * BORDER * scale;
  return hasRoom ? inflate(bounds, -BORDER * scale) : bounds;
}

export function hasLetters(text: string): boolean {
  return /[\p{L}\p{N}]/u.test(text);
}

export function middleOf({ x, y, width, height }: PhysicalRect): Point<'physical'> {
  return { x: x + width / 2, y: y + height / 2 };
}

function read(screen: Screenshot, { element, rect, required, style }: Patch): Reading {
  const seen = intersect(rect, rectOfSize(screen));
  if (seen.width < 2 || seen.height < Math.max(2, rect.height * 0.8)) return { reason: 'out-of-sight' };
  const picture = screen.crop(seen);
  const { ratio, isDrawn, isAsNamed } = inkIn(picture, style);
  if (!isDrawn && element.inPage && !(style && blendsIn(picture, style))) return { reason: 'not-drawn' };
  if (ratio >= required) return { isSure: isAsNamed };
  // Rounded up, it could seem enough.
  const shown = Math.min(ratio, required - 0.1).toFixed(1);
  return { problem: `has a contrast of ${shown} to 1${whereIn(element, style)}. It needs ${required} to 1.` };
}

function whereIn({ description: { text } }: Element, style: TextStyle | undefined): string {
  if (!style || !text || text.password || text.content.startsWith(style.words)) return '';
  return ` at ${JSON.stringify(style.words)}`;
}
