import { BusInterface } from '../../core/dbus/interface.js';
import { variant, type Variant } from '../../core/dbus/signature.js';
import type { TextRange } from '../node.js';
import { attributeRunAt } from '../text/attributes.js';
import { caretOf, selectedRange } from '../text/content.js';
import { countCodePoints, toCodePoints, type CodePointOffset } from '../text/offsets.js';
import { findRange, type RangeQuery } from '../text/ranges.js';
import { toExtents, toWindowPoint, type Extents } from './coordinates.js';
import { itemAt, perform, type Target } from './target.js';
import { readEndOffset, readOffset, readRange, textOf } from './text-arguments.js';
import { formatTextAttributes } from './text-attributes.js';

// In the order of AtspiTextGranularity, and of AtspiTextBoundaryType, which the older methods take.
const GRANULARITIES = ['character', 'word', 'sentence', 'line', 'paragraph'] as const;
const BOUNDARIES: readonly RangeQuery[] = [
  { unit: 'character' },
  { unit: 'word' },
  { unit: 'word', edge: 'end' },
  { unit: 'sentence' },
  { unit: 'sentence', edge: 'end' },
  { unit: 'line' },
  { unit: 'line', edge: 'end' },
];

type Span = [start: CodePointOffset, end: CodePointOffset];
type Excerpt = [text: string, ...Span];

export const text = new BusInterface<Target>('org.a11y.atspi.Text')
  .property('CharacterCount', 'i', (target) => countCodePoints(textOf(target).content))
  .property('CaretOffset', 'i', (target) => caretOf(textOf(target)))
  .method('GetText', 'ii', 's', (target, [from, to]) => [excerpt(target, readRange(target, from, to))[0]])
  .method('GetCharacterAtOffset', 'i', 'i', (target, [offset]) => [
    textOf(target).content.codePointAt(readOffset(target, offset)) ?? 0,
  ])
  .method('GetStringAtOffset', 'iu', 'sii', (target, [offset, granularity]) =>
    excerptAt(target, offset, { unit: itemAt(GRANULARITIES, granularity, 'granularity') }),
  )
  .method('GetTextBeforeOffset', 'iu', 'sii', byBoundary('before'))
  .method('GetTextAtOffset', 'iu', 'sii', byBoundary(undefined))
  .method('GetTextAfterOffset', 'iu', 'sii', byBoundary('after'))

  .method('GetCharacterExtents', 'iu', 'iiii', (target, [offset, type]) => {
    const character = findRange(textOf(target).content, readOffset(target, offset), { unit: 'character' });
    return extentsOf(target, character, type);
  })
  .method('GetRangeExtents', 'iiu', 'iiii', (target, [from, to, type]) =>
    extentsOf(target, readRange(target, from, to), type),
  )
  .method('GetOffsetAtPoint', 'iiu', 'i', (target, [x, y, type]) => {
    const offset = target.entry.node.textGeometry?.().offsetAt(toWindowPoint(target.entry, x, y, type));
    return [offset === undefined ? -1 : toCodePoints(textOf(target).content, offset)];
  })
  .method('GetBoundedRanges', 'iiiiuuu', 'a(iisv)', (target, [x, y, width, height, type]) => [
    rangesWithin(target, [x, y, width, height], type).map((range): [number, number, string, Variant] => {
      const [content, start, end] = excerpt(target, range);
      return [start, end, content, variant('i', 0)];
    }),
  ])
  .method('ScrollSubstringTo', 'iiu', 'b', (target, [from, to]) => [scrollTo(target, from, to)])
  .method('ScrollSubstringToPoint', 'iiuii', 'b', (target, [from, to]) => [scrollTo(target, from, to)])

  .method('SetCaretOffset', 'i', 'b', (target, [offset]) => {
    const end = offset === -1 ? countCodePoints(textOf(target).content) : offset;
    return [select(target, end, end)];
  })
  .method('GetNSelections', '', 'i', (target) => [hasSelection(target) ? 1 : 0])
  // Orca asks for selection 0 without counting first, and expects an empty range if there is none.
  .method('GetSelection', 'i', 'ii', (target, [index]) =>
    span(target, itemAt([selectedRange(textOf(target))], index, 'selection')),
  )
  .method('AddSelection', 'ii', 'b', (target, [from, to]) => [!hasSelection(target) && select(target, from, to)])
  .method('SetSelection', 'iii', 'b', (target, [index, from, to]) => [index === 0 && select(target, from, to)])
  .method('RemoveSelection', 'i', 'b', (target, [index]) => {
    const caret = caretOf(textOf(target));
    return [index === 0 && hasSelection(target) && select(target, caret, caret)];
  })

  .method('GetAttributes', 'i', 'a{ss}ii', (target, [offset]) => runAt(target, offset, false))
  .method('GetAttributeRun', 'ib', 'a{ss}ii', (target, [offset, withDefaults]) => runAt(target, offset, withDefaults))
  .method('GetAttributeValue', 'is', 's', (target, [offset, name]) => [
    new Map(Object.entries(runAt(target, offset, true)[0])).get(name) ?? '',
  ])
  .method('GetDefaultAttributes', '', 'a{ss}', (target) => [formatTextAttributes(textOf(target).attributes)])
  .method('GetDefaultAttributeSet', '', 'a{ss}', (target) => [formatTextAttributes(textOf(target).attributes)]);

function span(target: Target, { start, end }: TextRange): Span {
  const { content } = textOf(target);
  return [toCodePoints(content, start), toCodePoints(content, end)];
}

function excerpt(target: Target, range: TextRange): Excerpt {
  return [textOf(target).content.slice(range.start, range.end), ...span(target, range)];
}

function excerptAt(target: Target, offset: number, query: RangeQuery): Excerpt {
  const geometry = query.unit === 'line' ? target.entry.node.textGeometry?.() : undefined;
  return excerpt(target, findRange(textOf(target).content, readOffset(target, offset), query, geometry));
}

function byBoundary(neighbour: RangeQuery['neighbour']): (target: Target, values: [number, number]) => Excerpt {
  return (target, [offset, boundary]) =>
    excerptAt(target, offset, { ...itemAt(BOUNDARIES, boundary, 'boundary type'), neighbour });
}

function extentsOf({ entry }: Target, range: TextRange, coordinateType: number): Extents {
  return toExtents(entry, entry.node.textGeometry?.().boundsOf(range) ?? entry.node.bounds(), coordinateType);
}

function hasSelection(target: Target): boolean {
  const { start, end } = selectedRange(textOf(target));
  return start < end;
}

function select(target: Target, from: number, to: number): boolean {
  return perform(target, { type: 'set-selection', anchor: readOffset(target, from), caret: readEndOffset(target, to) });
}

function scrollTo(target: Target, from: number, to: number): boolean {
  return perform(target, { type: 'scroll-into-view', range: readRange(target, from, to) });
}

function runAt(target: Target, offset: number, withDefaults: boolean): [attributes: Record<string, string>, ...Span] {
  const content = textOf(target);
  const run = attributeRunAt(content, readOffset(target, offset));
  return [formatTextAttributes({ ...(withDefaults && content.attributes), ...run }), ...span(target, run)];
}

/** For each line, the characters that reach into a box. */
function rangesWithin(target: Target, [left, top, width, height]: Extents, coordinateType: number): TextRange[] {
  const { content } = textOf(target);
  const geometry = target.entry.node.textGeometry?.();
  const reachesIn = (range: TextRange): boolean => {
    const [x, y, across, down] = extentsOf(target, range, coordinateType);
    return x < left + width && x + across > left && y < top + height && y + down > top;
  };
  const split = ({ start, end }: TextRange, unit: 'line' | 'character'): TextRange[] => {
    const parts: TextRange[] = [];
    for (let at = start; at < end; at = Math.max(at + 1, parts.at(-1)!.end)) {
      parts.push(findRange(content, at, { unit }, geometry));
    }
    return parts.filter(reachesIn);
  };
  return split({ start: 0, end: content.length }, 'line').flatMap((line) => {
    const inside = split(line, 'character');
    return inside.length > 0 ? { start: inside[0]!.start, end: inside.at(-1)!.end } : [];
  });
}
