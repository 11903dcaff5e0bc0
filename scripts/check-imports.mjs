// Checks that imports point down the layers, and that examples use only the public API.
// Usage: node scripts/check-imports.mjs [ROOT]
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseAst } from 'rolldown/parseAst';

/** From the top. A folder imports itself and the rows below it. */
const LAYERS = [['src'], ['backends', 'services', 'a11y'], ['core'], ['native']];
const OTHER_FOLDERS = ['examples', 'test', 'bench', 'scripts'];
/** Packages that only one layer may import. */
const OWNERS = new Map([
  ['koffi', 'native'],
  ['dbus-native', 'core'],
  ['skia-canvas', 'src'],
]);
/** An optional peer, which a program that never imports `mullion/playwright` may not have. */
const PLAYWRIGHT_FOLDER = 'src/testing/playwright/';

const root = resolve(process.argv[2] ?? fileURLToPath(new URL('..', import.meta.url)));
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

const folderOf = (path) => path.split('/')[0];
const rowOf = (folder) => LAYERS.findIndex((row) => row.includes(folder));
const isRequire = (callee) => callee.name === 'require' || callee.callee?.name === 'createRequire';

function specifierOf(node) {
  const named = node.type === 'CallExpression' && isRequire(node.callee) ? node.arguments[0] : node.source;
  return named?.quasis?.[0].value.cooked ?? named?.value;
}

/** Static, dynamic and type imports, re-exports and `require` calls. */
function* importsIn(node) {
  const specifier = specifierOf(node);
  if (typeof specifier === 'string') yield { specifier, offset: node.start };
  for (const child of Object.values(node)) if (child && typeof child === 'object') yield* importsIn(child);
}

function objectionToFile(from, to) {
  if (from === to) return undefined;
  if (from === 'examples') return `examples import ${manifest.name} by its package name`;
  if (rowOf(from) >= 0 && rowOf(to) <= rowOf(from)) return `${to}/ is not a layer below ${from}/`;
  return undefined;
}

function objectionToPackage(from, specifier) {
  const name = folderOf(specifier);
  const isLayer = rowOf(from) >= 0;
  if (name === manifest.name) {
    // The manifest is at another depth from dist/, so only the package's name finds it from both.
    if (isLayer && specifier !== `${name}/package.json`) return 'the library imports itself by relative paths';
    return `.${specifier.slice(name.length)}` in manifest.exports ? undefined : 'that is not an entry point';
  }
  const owner = OWNERS.get(name);
  // Tests may use Skia and D-Bus as independent tools, but nothing else binds C.
  return owner && owner !== from && (isLayer || name === 'koffi') ? `only ${owner}/ imports ${name}` : undefined;
}

/** `target` is a package, or a path from the root. */
function objectionToPlaywright(file, target) {
  const needsIt =
    /^(?:@playwright\/|playwright(?:-core)?(?:\/|$))/.test(target) || target.startsWith(PLAYWRIGHT_FOLDER);
  const mayLoadIt = rowOf(folderOf(file)) < 0 || file.startsWith(PLAYWRIGHT_FOLDER);
  return needsIt && !mayLoadIt ? `only ${PLAYWRIGHT_FOLDER} loads Playwright` : undefined;
}

function objectionTo(file, specifier) {
  const from = folderOf(file);
  if (!/^[./]/.test(specifier)) return objectionToPackage(from, specifier) ?? objectionToPlaywright(file, specifier);
  const path = relative(root, resolve(root, dirname(file), specifier));
  return objectionToFile(from, folderOf(path)) ?? objectionToPlaywright(file, path);
}

function problemsIn(file) {
  const text = readFileSync(join(root, file), 'utf8');
  const tree = parseAst(text, { lang: file.endsWith('ts') ? 'ts' : 'js' }, file);
  return [...importsIn(tree)].flatMap(({ specifier, offset }) => {
    const objection = objectionTo(file, specifier);
    return objection ? [`${file}:${text.slice(0, offset).split('\n').length}: '${specifier}': ${objection}`] : [];
  });
}

const files = [...LAYERS.flat(), ...OTHER_FOLDERS]
  .filter((folder) => existsSync(join(root, folder)))
  .flatMap((folder) => readdirSync(join(root, folder), { recursive: true }).map((path) => join(folder, path)))
  .filter((path) => /\.[cm]?[jt]s$/.test(path));
const problems = files.flatMap(problemsIn);
for (const problem of problems) console.error(problem);
console.log(`Checked the imports of ${files.length} files: ${problems.length} not allowed.`);
process.exitCode = problems.length > 0 ? 1 : 0;
