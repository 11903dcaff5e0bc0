import { messageOf, MullionError } from '../../core/errors.js';
import type { Context } from '../context.js';
import { type LockedFile, StoredFile } from '../storage/stored-file.js';
import { parseJson } from '../storage/text.js';
import { demand, demandName, isRecord } from '../validate.js';
import type { Json, PreferenceSchema, PreferenceStore } from './contract.js';
import { copyJson, isShapedLike } from './values.js';

/** The layout of the file. Its `version` is the app's. */
const FORMAT = 1;

type Values = Record<string, Json | undefined>;

interface Document {
  readonly version: number;
  readonly values: Map<string, Json>;
  /** Whatever else a person has put in the file. */
  readonly extra: Record<string, unknown>;
}

export function openStore(
  context: Context,
  files: Map<string, StoredFile>,
  path: string,
  schema: PreferenceSchema<Values> | undefined,
): PreferenceStore<Values> {
  if (!files.has(path)) files.set(path, new StoredFile(path, context.timeout));
  return new Store(files.get(path)!, schema, context.onError);
}

class Store implements PreferenceStore<Values> {
  readonly #file: StoredFile;
  readonly #schema: PreferenceSchema<Values> | undefined;
  readonly #onError: (error: unknown) => void;
  readonly #reported = new Set<string>();
  #reportedDamage: string | undefined;

  constructor(file: StoredFile, schema: PreferenceSchema<Values> | undefined, onError: (error: unknown) => void) {
    this.#file = file;
    this.#schema = schema;
    this.#onError = onError;
  }

  async get(key: string): Promise<Json | undefined> {
    this.#checkKey(key);
    return this.#valueOf(await this.#read(), key);
  }

  async getAll(): Promise<Values> {
    const document = await this.#read();
    const keys = this.#schema ? Object.keys(this.#schema.defaults) : [...document.values.keys()];
    return Object.fromEntries(keys.map((key) => [key, this.#valueOf(document, key)]));
  }

  async set(key: string, value: Json): Promise<void> {
    this.#checkKey(key);
    const copy = this.#accept(key, value);
    await this.#write(({ values }) => values.set(key, copy));
  }

  async update(key: string, change: (value: Json | undefined) => Json): Promise<Json | undefined> {
    this.#checkKey(key);
    demand(typeof change === 'function', 'update takes a function from the old value to the new.');
    return this.#write((document) => {
      const value = this.#accept(key, change(this.#valueOf(document, key)));
      document.values.set(key, value);
      return value;
    });
  }

  async delete(key: string): Promise<void> {
    this.#checkKey(key);
    await this.#write(({ values }) => values.delete(key));
  }

  #checkKey(key: string): void {
    demandName(key, "A preference's key");
    const defaults = this.#schema?.defaults;
    if (!defaults) return;
    demand(Object.hasOwn(defaults, key), `There is no preference "${key}". Use: ${Object.keys(defaults).join(', ')}.`);
  }

  #fits(key: string, value: Json): boolean {
    if (!this.#schema) return true;
    return isShapedLike(value, this.#schema.defaults[key]) && (this.#schema.validate?.[key]?.(value) ?? true);
  }

  #accept(key: string, value: unknown): Json {
    const copy = copyJson(value, key);
    demand(this.#fits(key, copy), `The preference "${key}" cannot hold that value. See its default and "validate".`);
    return copy;
  }

  #valueOf({ values }: Document, key: string): Json | undefined {
    const value = values.get(key);
    if (value !== undefined && this.#fits(key, value)) return value;
    if (value !== undefined && !this.#reported.has(key)) {
      this.#reported.add(key);
      const message = `"${key}" in ${this.#file.path} has a value that it cannot hold, so its default is used.`;
      this.#onError(new MullionError('damaged', message));
    }
    return structuredClone(this.#schema?.defaults[key]);
  }

  #read(): Promise<Document> {
    return this.#file.inTurn(async () => {
      const found = parseDocument(await this.#file.read(), this.#file.path);
      if (found instanceof SyntaxError) return this.#migrate(await this.#recover(found));
      this.#reportedDamage = undefined;
      return this.#migrate(found);
    });
  }

  /** A read needs no write: a damaged file that cannot be moved stays where it is, and counts as empty. */
  async #recover(damage: SyntaxError): Promise<Document | undefined> {
    try {
      // Another process may mend the file first, so it is read again under the lock before it is moved.
      return await this.#file.locked((file) => this.#load(file));
    } catch (cause) {
      const isStuck = cause instanceof MullionError && (cause.code === 'system' || cause.code === 'timeout');
      if (!isStuck) throw cause;
      if (this.#reportedDamage === damage.message) return undefined;
      this.#reportedDamage = damage.message;
      const outcome = 'It cannot be moved, so it is left as it is; the defaults are used.';
      const message = `${this.#file.path} cannot be read: ${damage.message}. ${outcome}`;
      this.#onError(new MullionError('damaged', message, { cause }));
      return undefined;
    }
  }

  #write<T>(change: (document: Document) => T): Promise<T> {
    return this.#file.inTurn(() =>
      this.#file.locked(async (file) => {
        const document = this.#migrate(await this.#load(file));
        const result = change(document);
        const { version, extra, values } = document;
        const content = { format: FORMAT, version, ...extra, values: Object.fromEntries(values) };
        await file.replace(`${JSON.stringify(content, undefined, 2)}\n`);
        return result;
      }),
    );
  }

  async #load(file: LockedFile): Promise<Document | undefined> {
    const found = parseDocument(await this.#file.read(), this.#file.path);
    if (!(found instanceof SyntaxError)) return found;
    const aside = await file.setAside();
    const message = `${this.#file.path} cannot be read: ${found.message}. It is kept as ${aside}; the defaults are used.`;
    this.#onError(new MullionError('damaged', message));
    return undefined;
  }

  #migrate(document: Document | undefined): Document {
    const version = this.#schema?.version ?? 1;
    if (!document) return { version, values: new Map(), extra: {} };
    if (!this.#schema || document.version === version) return document;
    if (document.version > version) throw tooNew(this.#file.path, `version ${document.version}`);
    const old = Object.fromEntries(document.values);
    const values = copyJson(this.#schema.migrate ? this.#schema.migrate(old, document.version) : old, 'migrate()');
    demand(isRecord(values), '"migrate" must return an object of values.');
    return { ...document, version, values: new Map(Object.entries(values as Record<string, Json>)) };
  }
}

function parseDocument(bytes: Buffer | undefined, path: string): Document | SyntaxError | undefined {
  if (!bytes) return undefined;
  let json: unknown;
  try {
    json = parseJson(bytes);
  } catch (error) {
    return new SyntaxError(messageOf(error));
  }
  const { format, version = 1, values, ...extra } = isRecord(json) ? json : {};
  if (typeof format === 'number' && format > FORMAT) throw tooNew(path, `format ${format}`);
  if (format !== FORMAT) return new SyntaxError(`it lacks "format": ${FORMAT}`);
  if (!Number.isInteger(version)) return new SyntaxError('its "version" is not a whole number');
  if (!isRecord(values)) return new SyntaxError('it lacks an object of "values"');
  return { version: version as number, values: new Map(Object.entries(values as Record<string, Json>)), extra };
}

function tooNew(path: string, what: string): MullionError {
  return new MullionError(
    'unsupported',
    `${path} has ${what}, from a newer program. Update this one, or move the file.`,
  );
}
