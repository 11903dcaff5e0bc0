import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
/** What a page's first snippet makes, and its later ones go on using. */
const GIVEN = `
  declare const app: import('mullion').App;
  declare const window: import('mullion').AppWindow;
  declare const services: import('mullion/services').Services;
  declare const desktop: import('mullion/testing').Desktop;
  declare const program: import('mullion/testing').Program;`;
const textOf = (page) => readFileSync(page, 'utf8');
const proseOf = (page) => textOf(page).replace(/^```[^]*?^```$/gm, '');

test('every snippet of the manual compiles against the built package', () => {
  // Inside the package, where it can be imported by its own name.
  mkdirSync('out', { recursive: true });
  const folder = mkdtempSync('out/snippets-');
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const files = PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/^```ts\n([^]*?)^```$/gm)].map(({ 1: code, index }) => {
      const file = `${page.replaceAll('/', '-')}-line-${textOf(page).slice(0, index).split('\n').length}.ts`;
      writeFileSync(join(folder, file), `${code}\nexport {};\n`);
      return file;
    }),
  );
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: 'nodenext',
    target: 'es2023',
    lib: ['es2023'],
    types: ['node'],
    skipLibCheck: true,
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  writeFileSync(join(folder, 'given.d.ts'), GIVEN);
  const { stdout, status } = spawnSync('node_modules/.bin/tsc', ['--project', folder], { encoding: 'utf8' });
  expect(files.length).toBeGreaterThan(20);
  expect({ stdout, status }).toEqual({ stdout: '', status: 0 });
});

test('every link between its pages leads somewhere', () => {
  const anchorsOf = (page) =>
    [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.flatMap((page) =>
    [
      ...proseOf(page)
        .replace(/`[^`\n]*`/g, '')
        .matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g),
    ]
      .filter(([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});
