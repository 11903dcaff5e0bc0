import { computed, untracked } from '@preact/signals-core';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { toMullionError } from '../../../core/errors.js';
import { reveal } from '../base/coordinates.js';
import type { ViewNode } from '../base/node.js';
import { read } from '../base/props.js';
import type { ViewSpec } from '../base/spec.js';
import type { Scroller } from '../behaviours/scroller.js';
import { AccessibleDocument } from './accessible.js';
import { headingNamed, type Document } from './document.js';
import { Embeds } from './embeds.js';
import { footnoteDestination, type Destination } from './footnotes.js';
import type { ImageRule } from './inline.js';
import { readingKeys } from './keys.js';
import type { MarkdownProps } from './markdown.js';
import { Page } from './page.js';
import { paintPage } from './paint.js';
import { notice, parseDocument } from './parse.js';
import { readingPointer } from './pointer.js';
import { placeIn, Selection } from './selection.js';

/** The whole document as one view, which draws the blocks that are in sight. */
export function sheetSpec(view: ViewNode, props: MarkdownProps, text: () => string, scroller: Scroller): ViewSpec {
  const document = computed((): Document => {
    try {
      return parseDocument(text(), imageRule(read(props.base) ?? '.', read(props.remoteImages) ?? false));
    } catch (thrown) {
      const error = toMullionError(thrown, 'invalid-argument');
      const report = props.onError ?? (() => view.window.dispatcher.reportError(error));
      untracked(() => view.guard(() => report(error)));
      return notice(error.message);
    }
  });
  const follow = (url: string): void => {
    const destination = destinationOf(document.value, url);
    if (!destination) return view.guard(() => props.onLink?.(url));
    const { leaf, link } = destination;
    const place = placeIn(leaf.index, link?.start);
    // A screen reader can press a link while the focus is elsewhere.
    if (!view.is('focus')) view.window.focus.moveTo(view, 'program');
    selection.select(place, place, link !== undefined);
    selection.reveal();
    // To the top, where a reader looks for it.
    if (!link) reveal(view, { ...page.boundsOf(leaf.block), height: page.sight.bottom - page.sight.top });
  };
  const page: Page = new Page(
    view,
    document,
    new Embeds(() => document.value, follow),
    scroller,
    props.pinToEnd ?? false,
  );
  const selection = new Selection(page);
  let accessible: AccessibleDocument | undefined;

  return {
    measure: (maxWidth) => page.measure(maxWidth),
    populate: () => page.populate(),
    paint: (painter) => paintPage(painter, page, selection),
    behaviours: [...readingPointer(page, selection, follow), readingKeys(page, selection, follow)],
    cursor(position) {
      if (page.embeds.stands(selection.leafNear(position)[0].block)) return undefined;
      return selection.linkUnder(position) ? 'pointer' : 'text';
    },
    pointOfInterest: () => selection.rectOf(selection.caret),
    describe: () => (accessible ??= new AccessibleDocument(page, selection, follow)).describe(read(props.label)),
  };
}

function destinationOf(document: Document, url: string): Destination | undefined {
  if (!url.startsWith('#')) return undefined;
  const footnote = footnoteDestination(document, url);
  if (footnote) return footnote;
  const heading = headingNamed(document, decoded(url.slice(1)));
  return heading && { leaf: heading.leaves[0]! };
}

function imageRule(base: string | URL, remote: boolean): ImageRule {
  const isAddress = base instanceof URL || /^(https?|file):\/\//i.test(base);
  const folder = isAddress ? new URL(base) : pathToFileURL(`${resolve(base)}/`);
  return (written) => {
    const url = written && URL.canParse(written, folder.href) ? new URL(written, folder) : undefined;
    // A document from the web has no business with this machine's files.
    const local = url?.protocol === 'file:' && !url.host && folder.protocol === 'file:';
    return local || url?.protocol === 'data:' || (remote && /^https?:$/.test(url?.protocol ?? ''))
      ? url!.href
      : undefined;
  };
}

function decoded(fragment: string): string {
  try {
    return decodeURIComponent(fragment);
  } catch {
    return fragment;
  }
}
