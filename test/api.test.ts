import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import manifest from '../package.json' with { type: 'json' };
import { describeApi } from '../scripts/api-report.mjs';
import { execute, ROOT, scratch } from './cli/support.js';
import { runScript } from './support.js';

const entries = describeApi(ROOT);

test('there is a listing for each of the six entry points', () => {
  expect(entries.map(({ file }) => file).sort()).toEqual(readdirSync(join(ROOT, 'api')).map((name) => `api/${name}`));
  expect(entries).toHaveLength(6);
});

test.each(entries)('$specifier is as $file lists it', async ({ specifier, file, listing }) => {
  const advice = 'The public API has changed. If that is meant, run "npm run api" and commit api/ with the change';
  expect(listing, advice).toBe(readFileSync(join(ROOT, file), 'utf8'));
  const loaded = await runScript(`console.log(Object.keys(await import('${specifier}')).join(' '))`);
  for (const name of loaded.trim().split(' '))
    expect(listing).toMatch(new RegExp(`^(export \\S+|// As) ${name}\\b`, 'm'));
});

test.each(entries)('every export of $specifier has a doc comment', ({ undocumented }) => {
  expect(undocumented).toEqual([]);
});

test('an export counts as documented only by a doc comment of its own', () => {
  const lines = [
    '/** Opens it. */',
    'export declare function open(): void;',
    'export interface Options {',
    '  /** Pixels. */',
    '  size: number;',
    '}',
    '/* Editors do not show this. */',
    'export type Size = number;',
  ];
  const [{ undocumented }] = describeApi(
    scratch({
      'package.json': { name: 'sample', exports: { '.': { types: './index.d.ts' } } },
      'index.d.ts': lines.join('\n'),
    }),
  );
  expect(undocumented).toEqual(['Options', 'Size']);
});

test('a name that several entry points export means the same in each', () => {
  const all = entries.flatMap(({ origins }) => origins);
  expect(all.length).toBeGreaterThan(400);
  const first = new Map(all.toReversed());
  expect(all.filter(([name, origin]) => first.get(name) !== origin)).toEqual([]);
});

test('a listing changes with any type that an export uses, and not with comments or file names', () => {
  const listingOf = (file, options) =>
    describeApi(
      scratch({
        'package.json': { name: 'sample', exports: { '.': { types: './index.d.ts' } } },
        'index.d.ts': `export declare function open(options: import("./${file}.js").Options): void;`,
        [`${file}.d.ts`]: `type Size = ${options};\nexport interface Options { size: Size }\nexport type Unused = '${file}';`,
      }),
    )[0].listing;
  expect(listingOf('b', '/** Pixels. */number')).toBe(listingOf('a', 'number'));
  expect(listingOf('a', 'string')).not.toBe(listingOf('a', 'number'));
});

test('the declarations compile in a project that checks those of its dependencies', async () => {
  const files = Object.values(manifest.exports).flatMap((entry) => entry.types ?? []);
  const options = [
    '--ignoreConfig',
    '--noEmit',
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2023',
    '--types',
    'node',
  ];
  expect(await execute('node_modules/.bin/tsc', [...options, ...files], { cwd: ROOT })).toMatchObject({
    code: 0,
    stdout: '',
  });
});
