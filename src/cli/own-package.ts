import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

interface Manifest {
  readonly version: string;
  readonly engines: { readonly node: string };
  readonly files: readonly string[];
}

/** Where this copy of Mullion is installed. */
export function ownFolder(): string {
  return dirname(createRequire(import.meta.url).resolve('mullion/package.json'));
}

export function ownManifest(): Manifest {
  return JSON.parse(readFileSync(join(ownFolder(), 'package.json'), 'utf8')) as Manifest;
}

export function oldestNode(): string {
  return ownManifest().engines.node.replace('>=', '');
}

export function supportsNode(version: string): boolean {
  return version.localeCompare(oldestNode(), 'en', { numeric: true }) >= 0;
}
