import type { TextAttributes } from '../node.js';

const POINTS_PER_PIXEL = 0.75;

/** By the names and in the forms that GTK gives them. */
export function formatTextAttributes(attributes: TextAttributes = {}): Record<string, string> {
  const { fontFamily, fontSize, fontWeight, italic, underline, strikethrough, language, misspelled } = attributes;
  const either = (flag: boolean | undefined, on: string, off: string): string | undefined =>
    flag === undefined ? undefined : flag ? on : off;
  const formatted = {
    'family-name': fontFamily,
    size: fontSize && Math.round(fontSize * POINTS_PER_PIXEL * 10) / 10,
    weight: fontWeight,
    style: either(italic, 'italic', 'normal'),
    underline: either(underline, 'single', 'none'),
    strikethrough: either(strikethrough, 'true', 'false'),
    'fg-color': channelsOf(attributes.color),
    'bg-color': channelsOf(attributes.backgroundColor),
    language,
    invalid: misspelled && 'spelling',
  };
  return Object.fromEntries(Object.entries(formatted).flatMap(([name, value]) => (value ? [[name, `${value}`]] : [])));
}

function channelsOf(color = ''): string | undefined {
  const channels = /^#([\da-f]{2})([\da-f]{2})([\da-f]{2})/i.exec(color)?.slice(1);
  return channels?.map((channel) => parseInt(channel, 16)).join();
}
