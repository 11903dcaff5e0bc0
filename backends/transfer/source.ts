import { isAbsolute } from 'node:path';
import { inspect } from 'node:util';
import type { Dispatcher } from '../../core/dispatcher.js';
import { MullionError } from '../../core/errors.js';
import type { TransferContent, TransferValue } from './contract.js';
import { fileUris, GNOME_FILE_LIST, URI_LIST } from './file-list.js';
import { isReservedName, type Offer } from './offer.js';
import { decodeText, encodeLatin1, PLAIN_TEXT, TEXT_NAMES, UTF8_TEXT } from './text-forms.js';
import type { Wait } from './wait.js';

type Form = () => Promise<Uint8Array | undefined>;

const FIELDS = ['text', 'html', 'png', 'files', 'data'];
const TYPE_NAME = /^[!-~][ -~]{0,254}$/;
const MAX_TYPES = 100;

/** Content of ours, checked, and fixed as it was when the app handed it over. */
export class TransferSource implements Offer {
  /** The forms that the app gave as values. Asking for them runs none of its code. */
  readonly givenNames: string[] = [];
  readonly #forms = new Map<string, Form>();
  readonly #dispatcher: Dispatcher;

  constructor(content: TransferContent, dispatcher: Dispatcher) {
    checkContent(content);
    this.#dispatcher = dispatcher;
    const { text, html, png, files, data = {} } = content;
    const uris = files?.length ? fileUris(files) : undefined;
    // The richest first: some receivers take the first form that they know.
    const values: Record<string, TransferValue | undefined> = {
      ...data,
      'image/png': data['image/png'] ?? png,
      'text/html': data['text/html'] ?? html,
      [URI_LIST]: data[URI_LIST] ?? uris?.map((uri) => `${uri}\r\n`).join(''),
      [GNOME_FILE_LIST]: data[GNOME_FILE_LIST] ?? (uris && ['copy', ...uris].join('\n')),
      [UTF8_TEXT]: data[UTF8_TEXT] ?? data[PLAIN_TEXT] ?? text,
    };
    for (const [name, value] of Object.entries(values)) {
      if (value !== undefined) this.#forms.set(name, this.#formOf(name, value));
      if (value !== undefined && typeof value !== 'function') this.givenNames.push(name);
    }
    this.#addTextNames();
    if (this.#forms.size === 0) {
      throw new MullionError('invalid-argument', `The content is empty. Give one of ${FIELDS.join(', ')}.`);
    }
  }

  get names(): string[] {
    return [...this.#forms.keys()];
  }

  /** Undefined if there is no such form, or if the app's function failed, which the error sink then hears of. */
  async bytesOf(name: string): Promise<Uint8Array | undefined> {
    return this.#forms.get(name)?.();
  }

  async fetch(name: string, wait: Wait): Promise<Uint8Array | undefined> {
    const bytes = await wait.step(this.bytesOf(name), `the app's function for ${name}`);
    return bytes && Buffer.from(bytes);
  }

  #formOf(name: string, value: TransferValue): Form {
    const kept = value instanceof Uint8Array ? Buffer.from(value) : value;
    const make = async (): Promise<Uint8Array> => {
      const made = typeof kept === 'function' ? await kept() : kept;
      demand(
        typeof made === 'string' || made instanceof Uint8Array,
        `The function for ${name} must give text or bytes`,
        made,
      );
      return typeof made === 'string' ? Buffer.from(made) : made;
    };
    let bytes: ReturnType<Form> | undefined;
    return () => (bytes ??= make().catch((error: unknown) => void this.#dispatcher.reportError(error)));
  }

  #addTextNames(): void {
    const utf8 = this.#forms.get(UTF8_TEXT);
    if (!utf8) return;
    const latin1: Form = () => utf8().then((bytes) => bytes && encodeLatin1(decodeText(bytes, UTF8_TEXT)));
    for (const name of TEXT_NAMES) this.#forms.set(name, name === 'STRING' ? latin1 : utf8);
    if (this.givenNames.includes(UTF8_TEXT)) this.givenNames.push(PLAIN_TEXT, 'UTF8_STRING');
  }
}

/** Names the kind of value only. The value itself may be a secret. */
function demand(met: boolean, rule: string, value: unknown): void {
  if (!met) throw new MullionError('invalid-argument', `${rule}, not ${value === null ? 'null' : typeof value}.`);
}

function checkContent(content: TransferContent): void {
  const isRecord = (value: unknown): boolean =>
    typeof value === 'object' && value !== null && !(Symbol.iterator in value);
  demand(isRecord(content), 'The content must be an object such as { text: "Hello" }', content);
  const unknown = Object.keys(content).find((key) => !FIELDS.includes(key));
  if (unknown !== undefined) {
    const remedy = `Use ${FIELDS.join(', ')}; MIME types go under data.`;
    throw new MullionError('invalid-argument', `The content has no field "${unknown}". ${remedy}`);
  }
  const { text = '', html = '', png, files = [], data = {} } = content;
  demand(typeof text === 'string', 'text must be a string', text);
  demand(typeof html === 'string', 'html must be a string', html);
  demand(png === undefined || png instanceof Uint8Array, 'png must be a Uint8Array', png);
  demand(Array.isArray(files), 'files must be an array of paths', files);
  for (const path of files) {
    if (typeof path === 'string' && isAbsolute(path) && !path.includes('\0')) continue;
    throw new MullionError('invalid-argument', `files must hold absolute paths, not ${inspect(path)}.`);
  }
  demand(isRecord(data), 'data must be an object with MIME types as keys', data);
  if (Object.keys(data).length > MAX_TYPES) {
    throw new MullionError('invalid-argument', `data may have at most ${MAX_TYPES} types.`);
  }
  for (const [type, value] of Object.entries(data)) {
    if (!TYPE_NAME.test(type) || isReservedName(type)) {
      throw new MullionError('invalid-argument', `A key of data must be a MIME type, not ${inspect(type)}.`);
    }
    const usable = typeof value === 'string' || typeof value === 'function' || value instanceof Uint8Array;
    demand(usable, `The value for ${type} must be a string, a Uint8Array or a function`, value);
  }
}
