import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** A program of the kit's own. Found through the package, because a test runner may have loaded the TypeScript source. */
export function builtProgram(path: string): string {
  return join(dirname(createRequire(import.meta.url).resolve('mullion/testing')), path);
}
