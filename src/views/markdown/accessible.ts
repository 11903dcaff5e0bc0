import { computed } from '@preact/signals-core';
import type {
  AccessibleNode,
  AccessibleRequest,
  Description,
  Role,
  TextContent,
  TextGeometry,
} from '../../../a11y/node.js';
import { translate, union, type LogicalRect } from '../../../core/geometry.js';
import { AccessiblePart } from '../base/accessible.js';
import { toWindow } from '../base/coordinates.js';
import { runsOf, type SpanLink } from '../text/spans.js';
import { fontAttributes, textAttributes, textGeometry } from '../text/text-geometry.js';
import { indentsOf, isGroup, type Block, type Group, type Leaf } from './document.js';
import { footnoteLinkName } from './footnotes.js';
import { describeFlowchart } from './mermaid/flowchart.js';
import type { Page } from './page.js';
import { placeIn, type Place, type Selection } from './selection.js';

/** A screen reader is given the blocks that are up to twice this many from those in sight, and the caret's. */
const REACH = 250;
const GROUP_ROLES: Record<Group['kind'], Role> = {
  document: 'document',
  quote: 'blockquote',
  list: 'list',
  item: 'listitem',
  table: 'table',
};
const GONE: Description = { role: 'generic' };

interface Part extends Pick<AccessibleNode, 'textGeometry' | 'perform'> {
  describe(): Description;
  /** In the view's coordinates. */
  rect(): LogicalRect;
}

/** The document as a tree. A node stands for the nth leaf, block or group, so an edit changes only what it touches. */
export class AccessibleDocument {
  readonly #page: Page;
  readonly #selection: Selection;
  readonly #follow: (url: string) => void;
  readonly #parts = new Map<
    string,
    { readonly node: AccessiblePart; readonly subject: () => Group | Block | undefined }
  >();
  readonly #stretch = computed(() => Math.floor(this.#page.firstInSight.value / REACH));
  readonly #farCaret = computed(() => {
    const { block } = this.#selection.leafOf(this.#selection.caret);
    return this.#isNear(block.index, block.index) ? -1 : block.index;
  });

  constructor(page: Page, selection: Selection, follow: (url: string) => void) {
    [this.#page, this.#selection, this.#follow] = [page, selection, follow];
  }

  readonly #children = computed(() => {
    for (const [key, { node, subject }] of this.#parts) {
      const current = subject();
      if (current && this.#includes(current)) continue;
      node.forget();
      this.#parts.delete(key);
    }
    return this.#childrenOf(this.#page.document.value.root);
  });

  describe(name: string | undefined): Description {
    const [selection, children] = [this.#selection, this.#children.value];
    const leaf = selection.leafOf(selection.caret);
    const link = selection.onLink.value ? leaf.content.links.indexOf(selection.linkAt(selection.caret)!) : -1;
    const active = link >= 0 ? this.#link(leaf.index, link) : this.#leaf(leaf.index);
    return { role: 'document', name, children, activeDescendant: selection.placed ? active : undefined };
  }

  #isNear(first: number, last: number): boolean {
    const stretch = this.#stretch.value;
    return last >= (stretch - 1) * REACH && first < (stretch + 2) * REACH;
  }

  #includes(node: Group | Block): boolean {
    if (node.kind === 'row' && node.header) return this.#includes(node.parent);
    const [first, last] = isGroup(node) ? [node.first, node.last] : [node.index, node.index];
    return this.#isNear(first, last) || (first <= this.#farCaret.value && this.#farCaret.value <= last);
  }

  #childrenOf({ children }: Group): AccessibleNode[] {
    return children
      .filter((child) => this.#includes(child))
      .map((child) => {
        if (isGroup(child)) return this.#group(child.index);
        return child.kind === 'row' ? this.#row(child.index) : this.#leaf(child.leaves[0]!.index);
      });
  }

  /** What a node stands for can be gone by the time that it is asked. */
  #node<Subject>(
    key: string,
    find: () => Subject | undefined,
    holder: (subject: Subject) => Group | Block,
    make: (subject: () => Subject) => Part,
  ): AccessibleNode {
    const known = this.#parts.get(key);
    if (known) return known.node;
    const { view } = this.#page;
    const exists = (): boolean => Boolean(view.host && find());
    const part = make(() => find()!);
    const node = new AccessiblePart(view, {
      describe: () => (exists() ? part.describe() : GONE),
      bounds: () => (view.host?.update(), toWindow(view, exists() ? part.rect() : undefined)),
      perform: (request) => exists() && (part.perform?.(request) ?? false),
    });
    const geometry = (): TextGeometry =>
      exists() ? part.textGeometry!() : textGeometry(view, view.layOutText(''), view.inner);
    if (part.textGeometry) Object.assign(node, { textGeometry: geometry });
    this.#parts.set(key, { node, subject: () => (exists() ? holder(find()!) : undefined) });
    return node;
  }

  #group(index: number): AccessibleNode {
    const page = this.#page;
    const rectOf = ({ first, last }: Group): LogicalRect => {
      const { blocks } = page.document.value;
      return page.boundsOf(blocks[first]!, blocks[last]);
    };
    const find = (): Group | undefined => page.document.value.groups[index];
    const task = (): AccessibleNode =>
      this.#node(`task ${index}`, find, same, (item) => ({
        describe() {
          const { marker, first } = item();
          const name = page.document.value.blocks[first]!.leaves[0]!.content.text;
          return marker?.kind === 'task' ? { role: 'checkbox', name, checked: marker.done, readOnly: true } : GONE;
        },
        rect: () => rectOf(item()),
      }));
    return this.#node(`group ${index}`, find, same, (group) => ({
      describe: () => ({
        role: GROUP_ROLES[group().kind],
        // Its text is read from the blocks inside it.
        name: group().isFootnotes ? 'Footnotes' : '',
        children: [...(group().marker?.kind === 'task' ? [task()] : []), ...this.#childrenOf(group())],
      }),
      rect: () => rectOf(group()),
    }));
  }

  #row(index: number): AccessibleNode {
    const page = this.#page;
    const find = (): Block | undefined => page.document.value.blocks[index];
    return this.#node(`row ${index}`, find, same, (row) => ({
      describe: () =>
        row().kind === 'row' ? { role: 'row', children: row().leaves.map((cell) => this.#leaf(cell.index)) } : GONE,
      rect: () => page.boundsOf(row()),
    }));
  }

  #leaf(index: number): AccessibleNode {
    const [page, selection] = [this.#page, this.#selection];
    // A string, so that a move of the caret elsewhere does not count as a change here.
    const ends = computed(() => {
      const leaf = page.document.value.leaves[index];
      const range = leaf && selection.placed ? selection.rangeIn(leaf) : undefined;
      if (!range) return '';
      const backward =
        selection.ordered[1].leaf !== selection.caret.leaf || selection.ordered[1].offset !== selection.caret.offset;
      return (backward ? [range.end, range.start] : [range.start, range.end]).join();
    });
    const find = (): Leaf | undefined => page.document.value.leaves[index];
    return this.#node(`leaf ${index}`, find, blockOf, (leaf) => ({
      describe: () => {
        const [anchor, caret] = ends.value.split(',').map(Number);
        return this.#describeLeaf(leaf(), caret === undefined ? undefined : { anchor: anchor!, caret });
      },
      rect: () => (leaf().block.kind === 'row' ? page.leaf(leaf()).rect : page.boundsOf(leaf().block)),
      textGeometry: () => textGeometry(page.view, page.leaf(leaf()).layout, page.leaf(leaf()).rect),
      perform: (request) => this.#perform(request, index, 0),
    }));
  }

  #describeLeaf({ index, block, content }: Leaf, selection: TextContent['selection']): Description {
    const { view, flow, embeds } = this.#page;
    if (block.kind === 'rule') return { role: 'separator' };
    if (block.kind === 'diagram') return { role: 'img', focusable: true, ...describeFlowchart(block.chart) };
    if (block.kind === 'pictures') {
      const name = block.pictures
        .map(({ description }) => description)
        .filter(Boolean)
        .join(', ');
      const linked = block.pictures.some(({ url }) => url !== undefined);
      return {
        role: linked ? 'figure' : 'img',
        description: embeds.lacks(block) ? 'Could not be loaded' : undefined,
        name,
        focusable: true,
        children: linked ? [embeds.viewOf(block)!.accessible] : [],
      };
    }
    const links = content.links.map(({ start, end }, at) => ({ start, end, node: this.#link(index, at) }));
    const font = flow.typesetter.fontOf(block);
    const text: TextContent = {
      content: content.text,
      selection,
      multiline: true,
      attributes: { ...textAttributes(view), ...fontAttributes(font) },
      runs: runsOf(content, view, font),
      links,
    };
    const common = { text, flowsTo: this.#textAfter(index), children: links.map(({ node }) => node) };
    if (block.kind === 'heading') return { ...common, role: 'heading', level: block.level };
    if (block.kind === 'row') return { ...common, role: block.header ? 'columnheader' : 'cell' };
    // Orca reads a paragraph line by line, and says its name first.
    return { ...common, role: 'paragraph', name: block.kind === 'code' && block.opens ? 'Code' : markerName(block) };
  }

  #textAfter(index: number): AccessibleNode | undefined {
    const { document, embeds } = this.#page;
    for (let next = document.value.leaves[index + 1]; next; next = document.value.leaves[next.index + 1]) {
      if (!this.#includes(next.block)) break;
      if (next.block.kind !== 'rule' && !embeds.stands(next.block)) return this.#leaf(next.index);
    }
    return undefined;
  }

  #link(index: number, at: number): AccessibleNode {
    const page = this.#page;
    const find = (): Leaf | undefined => {
      const leaf = page.document.value.leaves[index];
      return leaf?.content.links[at] && leaf;
    };
    return this.#node(`link ${index} ${at}`, find, blockOf, (leaf) => {
      const link = (): SpanLink => leaf().content.links[at]!;
      return {
        describe() {
          const { start, end, url } = link();
          const text = leaf().content.text.slice(start, end);
          return { role: 'link', name: footnoteLinkName(url!, text) ?? text, url, focusable: true, activatable: true };
        },
        rect() {
          const { layout, rect } = page.leaf(leaf());
          return translate(layout.rectsOf(link()).reduce(union, { x: 0, y: 0, width: 0, height: 0 }), rect.x, rect.y);
        },
        perform: (request) =>
          request.type === 'activate'
            ? (this.#follow(link().url!), true)
            : this.#perform(request, index, link().start, true),
      };
    });
  }

  #perform(request: AccessibleRequest, leaf: number, offset: number, isLink = false): boolean {
    const [{ view }, selection] = [this.#page, this.#selection];
    const at = (wanted: number): Place => selection.within(placeIn(leaf, wanted));
    if (request.type === 'scroll-into-view') return (selection.reveal(at(request.range?.start ?? offset)), true);
    if (request.type === 'set-selection') selection.select(at(request.anchor), at(request.caret));
    else if (request.type === 'focus' && view.window.focus.moveTo(view, 'keyboard'))
      selection.select(at(offset), at(offset), isLink);
    else return false;
    selection.reveal();
    return true;
  }
}

const same = <Node>(node: Node): Node => node;
const blockOf = ({ block }: Leaf): Block => block;

function markerName(block: Block): string | undefined {
  const marker = indentsOf(block).findLast(({ marker: own, first }) => own && first === block.index)?.marker;
  if (marker?.kind === 'task') return marker.done ? 'Done' : 'To do';
  return marker && (marker.kind === 'number' ? marker.text : '•');
}
