import type { ImageData } from 'skia-canvas';
import { messageOf, MullionError } from '../../core/errors.js';
import type { PhysicalSize } from '../../core/geometry.js';
import { LruCache } from '../../core/lru-cache.js';
import { skia } from '../render/skia.js';
import { readDataUrl } from './data-url.js';
import { decode } from './decoder.js';
import type { ImageInfo, Limits } from './decoder/protocol.js';
import { download } from './download.js';
import type { AssetRules } from './policy.js';
import { checkLength, readImageFile, type Content } from './read-file.js';
import { SharedWork } from './shared-work.js';
import { locate, nameOf, type ImageSource, type Location } from './source.js';

/** An image that the policy let in, still encoded. */
export interface Asset extends ImageInfo, Required<Content> {
  readonly id: string;
  readonly name: string;
}

// What an entry costs beyond its bytes, so that a million tiny images are not free.
const OVERHEAD = 512;
// Each file that is being read holds a descriptor and its bytes.
const CONCURRENT_FILES = 8;

const libraries = new WeakMap<AssetRules, ImageLibrary>();
const bufferKeys = new WeakMap<Uint8Array, string>();
let nextId = 0;

export function libraryFor(rules: AssetRules): ImageLibrary {
  if (!libraries.has(rules)) libraries.set(rules, new ImageLibrary(rules));
  return libraries.get(rules)!;
}

/** Loads images under one policy. It remembers their bytes, and their pixels at each size that they were shown at. */
export class ImageLibrary {
  readonly #rules: AssetRules;
  readonly #limits: Limits;
  readonly #cache: LruCache<Asset | ImageData>;
  readonly #loading = new SharedWork<Asset>();
  readonly #drawing = new SharedWork<ImageData>();
  readonly #lanes: Promise<unknown>[] = Array.from({ length: CONCURRENT_FILES }, () => Promise.resolve());

  constructor(rules: AssetRules) {
    this.#rules = rules;
    this.#limits = { maxBytes: rules.maxBytes, maxPixels: rules.maxPixels };
    this.#cache = new LruCache(
      rules.cacheBytes,
      (entry, key) => OVERHEAD + key.length + ('bytes' in entry ? entry.bytes : entry.data).byteLength,
    );
  }

  get cachedBytes(): number {
    return this.#cache.cost;
  }

  /** What the source held when it was last loaded. */
  knownAsset(source: ImageSource): Asset | undefined {
    return this.#cache.get(keyOf(locate(source))) as Asset | undefined;
  }

  knownBitmap(asset: Asset, size: PhysicalSize, frame: number): ImageData | undefined {
    return this.#cache.get(bitmapKey(asset, size, frame)) as ImageData | undefined;
  }

  /** Gives the known asset again unless the source has changed. */
  async load(source: ImageSource, signal: AbortSignal): Promise<Asset> {
    const location = locate(source);
    const [key, name] = [keyOf(location), nameOf(location)];
    const work = async (wanted: AbortSignal): Promise<Asset> => {
      try {
        const asset = await this.#open(location, this.#cache.get(key) as Asset | undefined, wanted);
        this.#cache.set(key, asset);
        return asset;
      } catch (error) {
        if (!wanted.aborted) this.#cache.delete(key);
        throw explain(error, name);
      }
    };
    return this.#loading.join(key, signal, (wanted) => {
      if (location.kind !== 'file') return work(wanted);
      const result = this.#lanes.shift()!.then(() => work(wanted));
      this.#lanes.push(Promise.allSettled([result]).then(() => {}));
      return result;
    });
  }

  async bitmap(asset: Asset, size: PhysicalSize, frame: number, signal: AbortSignal): Promise<ImageData> {
    const key = bitmapKey(asset, size, frame);
    const { width, height } = size;
    const request = { id: asset.id, bytes: asset.bytes, ...this.#limits, draw: { width, height, frame } };
    return (
      this.knownBitmap(asset, size, frame) ??
      this.#drawing.join(key, signal, async (wanted) => {
        const { pixels } = await decode(request, wanted).catch((error) => Promise.reject(explain(error, asset.name)));
        const bitmap = new (skia().ImageData)(pixels as Buffer, width, height);
        this.#cache.set(key, bitmap);
        return bitmap;
      })
    );
  }

  async #open(location: Location, known: Asset | undefined, signal: AbortSignal): Promise<Asset> {
    signal.throwIfAborted();
    const { stamp, bytes } = await this.#read(location, known, signal);
    if (!bytes) return known!;
    checkLength(bytes.length, this.#rules);
    const id = String(nextId++);
    const { info } = await decode({ id, bytes, ...this.#limits }, signal);
    return { ...info, id, name: nameOf(location), stamp, bytes };
  }

  async #read(location: Location, known: Asset | undefined, signal: AbortSignal): Promise<Content> {
    if (location.kind === 'file') return readImageFile(location.path, this.#rules, known?.stamp);
    if (location.kind === 'bytes') {
      checkLength(location.bytes.length, this.#rules);
      // The app may fill its buffer again.
      const same = known && Buffer.compare(known.bytes, location.bytes) === 0;
      return { stamp: '', bytes: same ? undefined : new Uint8Array(location.bytes) };
    }
    if (known) return { stamp: '' };
    const { kind, url } = location;
    return { stamp: '', bytes: kind === 'data' ? readDataUrl(url.href) : await download(url, this.#rules, signal) };
  }
}

function keyOf(location: Location): string {
  if (location.kind !== 'bytes') return location.kind === 'file' ? location.path : location.url.href;
  if (!bufferKeys.has(location.bytes)) bufferKeys.set(location.bytes, `bytes ${nextId++}`);
  return bufferKeys.get(location.bytes)!;
}

function bitmapKey({ id }: Asset, { width, height }: PhysicalSize, frame: number): string {
  return `pixels ${id} ${width} ${height} ${frame}`;
}

function explain(error: unknown, name: string): MullionError {
  if (error instanceof MullionError) return new MullionError(error.code, `Cannot show ${name}: ${error.message}`);
  const { code, cause } = error as NodeJS.ErrnoException;
  const reason = code === 'ENOENT' ? 'there is no such file' : messageOf(cause ?? error);
  return new MullionError('unavailable', `Cannot show ${name}: ${reason}.`, { cause: error });
}
