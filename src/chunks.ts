/**
 * Loads the chunks that the build makes. They are CommonJS, because Node 20 cannot give an ES module the compiled
 * code that the build leaves beside each chunk of the start, and compiling was a fifth of the time to a first frame.
 */
import * as signals from '@preact/signals-core';
import { createRequire } from 'node:module';

type Chunk = { exports: unknown };

const require = createRequire(import.meta.url);
// Importing these would have Node load all of their lazy parts.
const { existsSync, readFileSync } = require('node:fs') as typeof import('node:fs');
const { dirname, join } = require('node:path') as typeof import('node:path');
const { fileURLToPath, pathToFileURL } = require('node:url') as typeof import('node:url');
const { Script } = require('node:vm') as typeof import('node:vm');

const chunks = new Map<string, Chunk>();

export function wrapped(source: string): string {
  return `(function (exports, require, module, __filename, importModule) {${source}\n})`;
}

/** The file holds the source that it was compiled from, and then the code. Another V8 has no file, and compiles. */
export function cachePathOf(path: string): string {
  return `${path}.${process.arch}-${process.versions.v8}.cache`;
}

export function loadChunk(url: URL): unknown {
  return load(fileURLToPath(url));
}

function load(path: string): unknown {
  let chunk = chunks.get(path);
  if (!chunk) {
    chunks.set(path, (chunk = { exports: {} }));
    const source = readFileSync(path);
    const options = { filename: pathToFileURL(path).href, cachedData: compiledCode(path, source) };
    const run = new Script(wrapped(source.toString('latin1')), options).runInThisContext() as (
      ...parts: unknown[]
    ) => void;
    try {
      run(
        chunk.exports,
        (id: string) => resolve(id, path),
        chunk,
        path,
        (id: string) => import(id),
      );
    } catch (error) {
      chunks.delete(path);
      throw error;
    }
  }
  return chunk.exports;
}

function resolve(id: string, from: string): unknown {
  if (id.startsWith('.')) return load(join(dirname(from), id));
  // Its CommonJS build would be a second copy, whose signals an app's own could not follow.
  return id === '@preact/signals-core' ? signals : require(id);
}

/** V8 itself compares only the length, and so would run stale code for a chunk that someone has patched. */
function compiledCode(path: string, source: Buffer): Buffer | undefined {
  const cache = existsSync(cachePathOf(path)) ? readFileSync(cachePathOf(path)) : undefined;
  return cache?.subarray(0, source.length).equals(source) ? cache.subarray(source.length) : undefined;
}
