// Writes the files of compiled code that src/chunks.ts reads.
import { writeFileSync } from 'node:fs';
import { Script } from 'node:vm';
import { cachePathOf, wrapped } from '../dist/src/chunks.js';

/** The name in stack traces is saved with the code, so it cannot be the path where the package ends up. */
export const compile = (path, source) => new Script(wrapped(source), { filename: `mullion/${path}` });

export function saveCompiledCode(path, source, script) {
  writeFileSync(cachePathOf(path), Buffer.concat([Buffer.from(source, 'latin1'), script.createCachedData()]));
}
