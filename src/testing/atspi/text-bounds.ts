/** Where an element's text is drawn. */
import { intersect, isEmpty, type PhysicalRect } from '../../../core/geometry.js';
import type { Color, TextSample, TextStyle } from '../audit/probe.js';
import type { BusElement } from './bus-element.js';
import { type AtspiClient, optional } from './client.js';
import { coordinatesOf, type Ruler } from './placement.js';

/** Code with syntax colours has thousands. */
const MOST_RUNS = 200;
/** From a letter or digit to one up to 24 characters on, short of any child or line break. */
const SAMPLE = /[\p{L}\p{N}](?:[^\uFFFC\n]{0,22}[\p{L}\p{N}])?/u;

/** The element's whole place, if the program does not tell. */
export async function textBoundsOf(client: AtspiClient, ruler: Ruler, element: BusElement): Promise<PhysicalRect> {
  const bounds = await ruler.boundsOf(element);
  const length = [...(element.rawText ?? '')].length;
  if (length === 0) return bounds;
  const text = intersect(await rangeBoundsOf(client, ruler, element, 0, length), bounds);
  return isEmpty(text) ? bounds : text;
}

/** A few words in each style of the element's own text. Those of its children are theirs. */
export async function pageSamplesOf(client: AtspiClient, ruler: Ruler, element: BusElement): Promise<TextSample[]> {
  const characters = [...(element.rawText ?? '')];
  const styles = new Map<string, TextStyle>();
  for (let at = 0, runs = 0; runs < MOST_RUNS; runs++) {
    const start = characters.findIndex((character, index) => index >= at && SAMPLE.test(character));
    if (start < 0) break;
    const call = client.call(element.reference, 'Text.GetAttributeRun', 'a{ss}ii', 'ib', [start, true]);
    const [attributes, , end] = await optional(call, [{}, 0, characters.length]);
    at = Math.max(end, start + 1);
    const words = SAMPLE.exec(characters.slice(start, at).join(''))![0];
    const style = styleOf(attributes);
    const key = JSON.stringify(style);
    // A short sample may have no pixel of full strength.
    if (words.length > (styles.get(key)?.words.length ?? 0)) styles.set(key, { ...style, words, start });
  }
  return Promise.all([...styles.values()].map((style) => onOneLine(client, ruler, element, style)));
}

/** The box of words that wrap holds other words too. */
async function onOneLine(
  client: AtspiClient,
  ruler: Ruler,
  element: BusElement,
  style: TextStyle,
): Promise<TextSample> {
  const { start } = style;
  const first = await rangeBoundsOf(client, ruler, element, start, start + 1);
  for (let characters = [...style.words]; characters.length > 1;) {
    const rect = await rangeBoundsOf(client, ruler, element, start, start + characters.length);
    if (rect.height < first.height * 1.5) return { rect, style: { ...style, words: characters.join('') } };
    characters = characters.slice(0, characters.length >> 1);
  }
  return { rect: first, style: { ...style, words: [...style.words][0]! } };
}

function styleOf(attributes: Readonly<Record<string, string>>): Omit<TextStyle, 'words' | 'start'> {
  return {
    color: colorOf(attributes['fg-color']),
    background: colorOf(attributes['bg-color']),
    points: Number.parseFloat(attributes.size ?? '') || undefined,
    isBold: Number(attributes.weight) >= 700,
  };
}

function colorOf(text: string | undefined): Color | undefined {
  const channels = text?.match(/\d+/g)?.map(Number);
  return channels?.length === 3 && channels.every((channel) => channel <= 255) ? channels : undefined;
}

async function rangeBoundsOf(
  client: AtspiClient,
  ruler: Ruler,
  element: BusElement,
  start: number,
  end: number,
): Promise<PhysicalRect> {
  const call = client.call(element.reference, 'Text.GetRangeExtents', 'iiii', 'iiu', [
    start,
    end,
    coordinatesOf(element),
  ]);
  const told = await optional(call, [0, 0, 0, 0]);
  const [x = 0, y = 0, width = 0, height = 0] = told.map((length) => length / ruler.pointFactorOf(element));
  const bounds = await ruler.boundsOf(element);
  const extents = await ruler.extentsOf(element);
  const ratio = extents.width > 0 ? bounds.width / extents.width : 0;
  return {
    x: bounds.x + (x - extents.x) * ratio,
    y: bounds.y + (y - extents.y) * ratio,
    width: width * ratio,
    height: height * ratio,
  };
}
