// Compiles to dist/, and then replaces each entry point there with a bundle: Node takes about 0.5 ms to load a
// module, and a window needs some 300 of them. What the source imports on demand stays in chunks of its own.
import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { rolldown } from 'rolldown';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const compiler = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin/tsc');

rmSync('dist', { recursive: true, force: true });
if (spawnSync(process.execPath, [compiler], { stdio: ['ignore', 2, 2] }).status !== 0) process.exit(1);

// They are bundled together, so that they share one copy of each class.
const entries = [...Object.values(manifest.exports).flatMap((entry) => entry.default ?? []), manifest.bin.mullion];
/** What a starting program loads, the three entry points first. Left to itself, the bundler makes 60 chunks of it. */
const STARTS = [
  'backends/index',
  'services/index',
  'src/index',
  'backends/x11/backend',
  'backends/wayland/backend',
  'services/appearance/follow',
  'core/dbus/connection',
  'a11y/atspi/presence',
].map((name) => resolve(`dist/${name}.js`));

let imported;

function chunkOf(id, graph) {
  imported ??= STARTS.map((start) => {
    const ids = new Set([start]);
    for (const each of ids) for (const next of graph.getModuleInfo(each)?.importedIds ?? []) ids.add(next);
    return ids;
  });
  const first = imported.findIndex((ids) => ids.has(id));
  if (first < 0 || graph.getModuleInfo(id).isEntry) return null;
  // What an entry point imports is loaded before any of the others, whichever of them imports it too.
  return `start${first < 3 ? first : imported.map((ids, index) => (ids.has(id) ? index : '')).join('')}`;
}

const bundle = await rolldown({
  input: Object.fromEntries(entries.map((path) => [path.replace(/^(\.\/)?dist\/|\.js$/g, ''), path])),
  platform: 'node',
  external: (id, importer) => importer !== undefined && !id.startsWith('.') && !isAbsolute(id),
  preserveEntrySignatures: 'allow-extension',
});
await bundle.write({
  dir: 'dist',
  chunkFileNames: 'chunks/[name]-[hash].js',
  comments: false,
  codeSplitting: { includeDependenciesRecursively: false, groups: [{ name: chunkOf, debugName: 'starts' }] },
});
await bundle.close();
