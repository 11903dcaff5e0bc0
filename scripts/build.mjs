// Compiles to dist/, bundles that into chunks, and replaces each entry point with a module that loads them through
// src/chunks.ts. A window needs some 300 modules, and Node takes about 0.5 ms to load each.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { rolldown } from 'rolldown';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const compiler = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin/tsc');

rmSync('dist', { recursive: true, force: true });
if (spawnSync(process.execPath, [compiler], { stdio: ['ignore', 2, 2] }).status !== 0) process.exit(1);

// They are bundled together, so that they share one copy of each class.
const entries = [...Object.values(manifest.exports).flatMap((entry) => entry.default ?? []), manifest.bin.mullion];
/** What a starting program loads. Modules that the same ones of these import make one chunk, and not the bundler's 60. */
const ENTRY_STARTS = ['backends/index', 'services/index', 'a11y/index', 'src/index'];
const STARTS = [
  ...ENTRY_STARTS,
  'src/testing/index',
  'backends/x11/backend',
  'backends/wayland/backend',
  'services/appearance/follow',
  'core/dbus/connection',
  'a11y/atspi/presence',
].map((name) => resolve(`dist/${name}.js`));
const TOOLKIT = resolve('dist/src/app/app.js');

let imported;

function chunkOf(id, graph) {
  imported ??= STARTS.map((start) => {
    const ids = new Set([start]);
    for (const each of ids) for (const next of graph.getModuleInfo(each)?.importedIds ?? []) ids.add(next);
    return ids;
  });
  const all = imported.flatMap((ids, index) => (ids.has(id) ? index : []));
  // What an entry point imports is loaded already when any of the rest is.
  const importers = all.filter((index) => index < ENTRY_STARTS.length || all[0] >= ENTRY_STARTS.length).join('');
  return importers && !graph.getModuleInfo(id).isEntry ? `start${importers}` : null;
}

/** A script has no `import()` of its own. And V8 keeps ASCII source in half the memory. */
function asScript(code) {
  const escape = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return code
    .replace(/^#!.*/, '')
    .replace(/\bimport\((?=")/g, 'importModule(')
    .replace(/[\u0080-\uffff]/g, escape);
}

function writeCompiledCode(path, source) {
  // Every function is compiled now, and not at its first call. V8 refuses code that is saved under other flags.
  setFlagsFromString('--no-lazy');
  const script = compile(path, source);
  setFlagsFromString('--lazy');
  saveCompiledCode(path, source, script);
}

/** Where that fails, as it does with no fonts, the code for the whole chunk stays. */
function keepOnlyRehearsedCode(path) {
  const env = { ...process.env, NODE_OPTIONS: '' };
  const { status, stderr } = spawnSync(process.execPath, ['scripts/rehearse.mjs', path], { env, timeout: 120_000 });
  if (status !== 0)
    console.error(`Apps will start a little more slowly, since no form could be drawn:
${stderr}`);
}

function writeEntry({ facadeModuleId: entry, fileName }) {
  const exports = exportsOf.get(entry);
  const from = (path) => JSON.stringify(`./${relative(dirname(entry), path)}`);
  const load = `loadChunk(new URL(${from(join('dist', fileName))}, import.meta.url));`;
  const [first, last] =
    exports.length > 0 ? ['', `export const { ${exports.join(', ')} } = ${load}`] : ['#!/usr/bin/env node\n', load];
  writeFileSync(entry, `${first}import { loadChunk } from ${from('dist/src/chunks.js')};\n\n${last}\n`);
}

const { compile, saveCompiledCode } = await import('./compiled-code.mjs');
// A chunk exports more than its entry point does, for the other chunks.
const exportsOf = new Map();
const bundle = await rolldown({
  input: Object.fromEntries(
    entries.map((path) => [path.replace(/^(\.\/)?dist\/|\.js$/g, '').replaceAll('/', '-'), path]),
  ),
  platform: 'node',
  external: (id, importer) => importer !== undefined && !id.startsWith('.') && !isAbsolute(id),
  preserveEntrySignatures: 'allow-extension',
  plugins: [{ name: 'exports', moduleParsed: ({ id, exports }) => void exportsOf.set(id, exports) }],
});
const { output } = await bundle.generate({
  dir: 'dist',
  format: 'cjs',
  strict: true,
  entryFileNames: 'chunks/[name].cjs',
  chunkFileNames: 'chunks/[name]-[hash].cjs',
  comments: false,
  codeSplitting: { includeDependenciesRecursively: false, groups: [{ name: chunkOf, debugName: 'starts' }] },
});
await bundle.close();
mkdirSync('dist/chunks');
for (const chunk of output) {
  const [path, source] = [join('dist', chunk.fileName), asScript(chunk.code)];
  writeFileSync(path, source);
  if (chunk.isEntry) writeEntry(chunk);
  if (chunk.name.startsWith('start')) writeCompiledCode(path, source);
}
keepOnlyRehearsedCode(join('dist', output.find(({ moduleIds }) => moduleIds.includes(TOOLKIT)).fileName));
