import { signal } from '@preact/signals-core';
import { LruCache } from '../../../core/lru-cache.js';
import { nodeOf, ViewNode } from '../base/node.js';
import type { View } from '../base/view.js';
import { pressable } from '../behaviours/press.js';
import { wrappingRow } from '../containers/stacks.js';
import { image } from '../media/image.js';
import type { Block, Document, Picture } from './document.js';
import { diagram } from './mermaid/diagram.js';

/** The blocks that are views of their own. They outlast an edit elsewhere, so that no image loads again at each key. */
export class Embeds {
  readonly #document: () => Document;
  readonly #follow: (url: string) => void;
  readonly #views = new LruCache<ViewNode>(500);
  readonly #failed = signal<ReadonlySet<string>>(new Set());
  readonly #keys = new WeakMap<Document, Map<Block, string>>();

  constructor(document: () => Document, follow: (url: string) => void) {
    [this.#document, this.#follow] = [document, follow];
  }

  stands({ kind }: Block): boolean {
    return kind === 'pictures' || kind === 'diagram';
  }

  /** Whether the policy, or anything else, has kept one of the block's images from loading. */
  lacks({ pictures }: { readonly pictures: readonly Picture[] }): boolean {
    return pictures.some(({ source }) => this.#failed.value.has(source));
  }

  viewOf(block: Block): ViewNode | undefined {
    if (block.kind === 'diagram') return this.#views.obtain(this.#keyOf(block), () => diagram(block.chart));
    if (block.kind !== 'pictures') return undefined;
    const pictures = (): View[] => block.pictures.map((picture) => this.#picture(picture));
    return this.#views.obtain(this.#keyOf(block), () => nodeOf(wrappingRow({ spacing: 6 }, pictures())));
  }

  #picture({ source, description, url }: Picture): View {
    const onError = (): unknown => (this.#failed.value = new Set(this.#failed.value).add(source));
    const onLoad = (): unknown =>
      this.#failed.value.has(source) &&
      (this.#failed.value = new Set([...this.#failed.value].filter((other) => other !== source)));
    if (url === undefined) return image({ source, description, onError, onLoad });
    const describe = () => ({ role: 'link', name: description || url, url, activatable: true }) as const;
    const spec = pressable(() => this.#follow(url), { keys: ['Enter'] });
    return new ViewNode(
      { style: { cursor: 'pointer' } },
      { ...spec, describe },
      image({ source, description: '', onError, onLoad }),
    );
  }

  /** What the block shows, and which of the blocks that show the same it is. */
  #keyOf(wanted: Block): string {
    const document = this.#document();
    if (!this.#keys.has(document)) {
      const [keys, counts] = [new Map<Block, string>(), new Map<string, number>()];
      for (const block of document.blocks) {
        const content =
          block.kind === 'diagram' ? block.source : block.kind === 'pictures' && JSON.stringify(block.pictures);
        if (content) keys.set(block, `${counts.set(content, (counts.get(content) ?? 0) + 1).get(content)} ${content}`);
      }
      this.#keys.set(document, keys);
    }
    return this.#keys.get(document)!.get(wanted)!;
  }
}
