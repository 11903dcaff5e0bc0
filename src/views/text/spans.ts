import type { TextAttributes, TextRange } from '../../../a11y/node.js';
import type { TextMark } from '../../render/text-ops.js';
import { restyle, type FontSpan, type FontStyle } from '../../text/font.js';
import type { Color } from '../../theme/theme.js';
import type { ViewNode } from '../base/node.js';
import { demand } from '../base/props.js';
import { fontAttributes, hexColor } from './text-geometry.js';

/** A part of a paragraph. What it leaves out comes from the paragraph's style. */
export interface Span extends FontStyle {
  /** Text, or further spans, which start from this one's style. */
  readonly text: string | Spans;
  readonly color?: Color;
  readonly background?: Color;
  /** Default: true for a link. */
  readonly underline?: boolean;
  readonly strikethrough?: boolean;
  /** Makes it a link. Unless something handles the press, this opens in the user's browser or mail program. */
  readonly url?: string;
  /** Makes it a link, and handles the press. */
  readonly onPress?: () => unknown;
}

/** False, null and undefined are left out. */
export type Spans = readonly (string | Span | false | null | undefined)[];

export type SpanLink = TextRange & Pick<Span, 'url' | 'onPress'>;
type SpanStyle = Omit<Span, 'text' | 'url' | 'onPress'>;

/** Spans as one text. The styled ranges are in order and apart, and so are the links. */
export interface FlatSpans {
  readonly text: string;
  readonly styled: readonly (TextRange & SpanStyle)[];
  readonly links: readonly SpanLink[];
}

export function flatten(spans: Spans): FlatSpans {
  const [styled, links]: [(TextRange & SpanStyle)[], SpanLink[]] = [[], []];
  let text = '';
  const add = (content: string | Spans, outer: SpanStyle | undefined, inLink: boolean): void => {
    if (typeof content === 'string') {
      if (outer && content) styled.push({ ...outer, start: text.length, end: text.length + content.length });
      text += content;
      return;
    }
    demand(Array.isArray(content), "A paragraph's spans must be a list, and a span's text a string or a list", content);
    for (const span of content as Spans) {
      if (!span) continue;
      if (typeof span === 'string') {
        add(span, outer, inLink);
        continue;
      }
      const { text: inner, url, onPress, ...own } = span;
      demand(url === undefined || typeof url === 'string', "A span's url must be a string", url);
      demand(onPress === undefined || typeof onPress === 'function', "A span's onPress must be a function", onPress);
      const isLink = !inLink && (url !== undefined || onPress !== undefined);
      const given = Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined));
      const start = text.length;
      add(inner, { ...outer, ...(isLink && { color: 'link', underline: true }), ...given }, inLink || isLink);
      if (isLink && text.length > start) links.push({ start, end: text.length, url, onPress });
    }
  };
  demand(Array.isArray(spans), "A paragraph's spans must be a list", spans);
  add(spans, undefined, false);
  return { text, styled, links };
}

/** A span that changes only colours is left out, so that it breaks no ligature or kerning. */
export function fontSpansOf({ styled }: FlatSpans, view: ViewNode): FontSpan[] {
  return styled.flatMap(({ start, end, ...style }) => {
    const font = restyle(view.font, style, view.scope.textScale.value);
    return font === view.font ? [] : { start, end, font };
  });
}

export function marksOf({ styled }: FlatSpans, view: ViewNode): readonly TextMark[] {
  return view.disabled ? styled.map((mark) => ({ ...mark, color: undefined })) : styled;
}

export function runsOf({ styled }: FlatSpans, view: ViewNode, font = view.font): (TextRange & TextAttributes)[] {
  return styled.map(({ start, end, color, background, underline, strikethrough, ...style }) => ({
    start,
    end,
    ...fontAttributes(restyle(font, style, view.scope.textScale.value)),
    ...(color && { color: hexColor(view, color) }),
    ...(background && { backgroundColor: hexColor(view, background) }),
    ...(underline && { underline }),
    ...(strikethrough && { strikethrough }),
  }));
}
