import { inspect } from 'node:util';
import { MullionError } from '../../core/errors.js';
import type { ReadOptions, TransferReader } from './contract.js';
import { GNOME_FILE_LIST, parseFileList, URI_LIST } from './file-list.js';
import { decodeText, isTextName, PLAIN_TEXT, textNamesIn } from './text-forms.js';
import { Wait } from './wait.js';

/** Data that a program has, under the names that the program uses. */
export interface Offer {
  readonly names: readonly string[];
  /** `name` is one of `names`. Undefined if the program refuses. */
  fetch(name: string, wait: Wait): Promise<Uint8Array | undefined>;
}

// X11 lists these beside the data, but they are requests. The last three would even change the owner's document.
const X11_REQUESTS = [
  'TARGETS',
  'MULTIPLE',
  'TIMESTAMP',
  'SAVE_TARGETS',
  'DELETE',
  'INSERT_SELECTION',
  'INSERT_PROPERTY',
];

export function isReservedName(name: string): boolean {
  return name === 'INCR' || X11_REQUESTS.includes(name);
}

/** GTK 3 deletes moved data only on this request, on Wayland too. The app has its copy, whatever the answer. */
export async function askToDelete(offer: Offer): Promise<void> {
  await offer.fetch('DELETE', new Wait({}, new AbortController().signal)).catch(() => {});
}

/** What an app is told is on offer, the same whichever display carried it. */
export function publicTypes(names: readonly string[]): string[] {
  const hasText = textNamesIn(names).length > 0;
  const types = names.flatMap((name) => (isTextName(name) ? (hasText ? PLAIN_TEXT : []) : name));
  return [...new Set(types)].filter((type) => !isReservedName(type));
}

export abstract class OfferReader implements TransferReader {
  protected abstract findOffer(wait: Wait): Promise<Offer | undefined>;
  /** Aborts when there is nothing left to read from. */
  protected abstract readonly ended: AbortSignal;

  types(options?: ReadOptions): Promise<string[]> {
    return this.#using(options, async ({ names }) => publicTypes(names));
  }

  async read(type: string, options?: ReadOptions): Promise<Uint8Array | undefined> {
    if (typeof type !== 'string' || type === '') {
      throw new MullionError('invalid-argument', `Read a MIME type such as "image/png", not ${inspect(type)}.`);
    }
    if (type !== PLAIN_TEXT) return (await this.#first(() => (isReservedName(type) ? [] : [type]), options))?.bytes;
    const text = await this.readText(options);
    return text === undefined ? undefined : Buffer.from(text);
  }

  async readText(options?: ReadOptions): Promise<string | undefined> {
    const found = await this.#first(textNamesIn, options);
    return found && decodeText(found.bytes, found.name);
  }

  async readHtml(options?: ReadOptions): Promise<string | undefined> {
    const found = await this.#first((names) => names.filter((name) => /^text\/html *(;|$)/i.test(name)), options);
    return found && decodeText(found.bytes, found.name);
  }

  readPng(options?: ReadOptions): Promise<Uint8Array | undefined> {
    return this.read('image/png', options);
  }

  async readFiles(options?: ReadOptions): Promise<string[]> {
    const found = await this.#first(() => [URI_LIST, GNOME_FILE_LIST], options);
    return found ? parseFileList(found.bytes) : [];
  }

  /** The first of the chosen names that is on offer and that the program does not refuse. */
  #first(
    choose: (names: readonly string[]) => string[],
    options: ReadOptions | undefined,
  ): Promise<{ name: string; bytes: Uint8Array } | undefined> {
    return this.#using(options, async (offer, wait) => {
      for (const name of choose(offer.names).filter((wanted) => offer.names.includes(wanted))) {
        const bytes = await offer.fetch(name, wait);
        if (bytes) return { name, bytes };
      }
      return undefined;
    });
  }

  async #using<T>(options: ReadOptions | undefined, use: (offer: Offer, wait: Wait) => Promise<T>): Promise<T> {
    const wait = new Wait(options, this.ended);
    return use((await this.findOffer(wait)) ?? { names: [], fetch: async () => undefined }, wait);
  }
}
