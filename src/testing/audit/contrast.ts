/** WCAG 2's contrast of text, measured on the screen so that it holds for any toolkit and theme. */
import type { Role } from '../../../a11y/node.js';
import { clamp, intersect, rectOfSize } from '../../../core/geometry.js';
import { BYTES_PER_PIXEL } from '../../../core/pixels.js';
import { type Driver, type Element, inside, windowOf } from '../locators/driver.js';
import { viewportOf } from '../locators/scrolling.js';
import type { Screenshot } from '../screenshot.js';
import { finding, type Finding, isControl } from './finding.js';

const REQUIRED = { normal: 4.5, large: 3 };
/** The logical height of a line of 18-point text. */
const LARGE_LINE = 28;
/** Small text is smoothed, so that even its strongest pixel may have only so much of its colour. */
const LEAST_COVERAGE = 0.9;
const TEXTS: readonly Role[] = ['label', 'heading', 'cell', 'gridcell', 'columnheader', 'rowheader'];

export async function findLowContrast(driver: Driver, elements: readonly Element[]): Promise<Finding[]> {
  const findings: Finding[] = [];
  const screens = new Map<Element, Screenshot>();
  for (const element of elements.filter(showsText)) {
    const window = windowOf(element);
    const screen = screens.get(window) ?? (await driver.screenshotOf(window));
    screens.set(window, screen);
    const bounds = await driver.textBoundsOf(element);
    const seen = intersect(intersect(bounds, (await viewportOf(driver, element)) ?? bounds), rectOfSize(screen));
    if (seen.width < 2 || seen.height < 2 || seen.height < bounds.height * 0.8) continue;
    const ratio = contrastIn(screen.crop(seen));
    const isLarge = element.description.role === 'heading' && bounds.height / driver.scaleOf(element) >= LARGE_LINE;
    const isIcon = isControl(element) && !element.description.text?.content && bounds.width < bounds.height * 1.5;
    const required = isLarge || isIcon ? REQUIRED.large : REQUIRED.normal;
    if (ratio >= required) continue;
    findings.push(
      finding('low-contrast', element, `has a contrast of ${ratio.toFixed(1)} to 1. It needs ${required} to 1.`),
    );
  }
  return findings;
}

/** Of the commonest colour against the one furthest from it. */
function contrastIn({ data }: Screenshot): number {
  const counts = new Map<number, number>();
  for (let at = 0; at < data.length; at += BYTES_PER_PIXEL) {
    const color = (data[at]! << 16) | (data[at + 1]! << 8) | data[at + 2]!;
    counts.set(color, (counts.get(color) ?? 0) + 1);
  }
  const colors = [...counts]
    .sort((a, b) => b[1] - a[1])
    .map(([color]) => [color >> 16, (color >> 8) & 255, color & 255]);
  const background = colors[0]!;
  const unsmoothed = (color: number[]): number[] =>
    color.map((channel, at) => clamp(background[at]! + (channel - background[at]!) / LEAST_COVERAGE, 0, 255));
  return colors.reduce((best, color) => Math.max(best, ratioOf(background, unsmoothed(color))), 1);
}

function showsText(element: Element): boolean {
  const { role, text, disabled } = element.description;
  if (disabled) return false;
  if (text?.editable || text?.content) return /[\p{L}\p{N}]/u.test(text.content);
  if (!element.name.trim() || inside(element).some(showsText)) return false;
  return TEXTS.includes(role) || (isControl(element) && !['slider', 'spinbutton', 'switch'].includes(role));
}

function ratioOf(a: readonly number[], b: readonly number[]): number {
  const [first, second] = [luminanceOf(a) + 0.05, luminanceOf(b) + 0.05];
  return Math.max(first / second, second / first);
}

function luminanceOf(color: readonly number[]): number {
  const [red = 0, green = 0, blue = 0] = color.map((channel) => {
    const part = channel / 255;
    return part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4;
  });
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}
