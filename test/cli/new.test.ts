import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { AWKWARD, execute, mullion, readYaml, ROOT, scratch, tool } from './support.js';

test('makes an app whose Orca test passes on the copy of Mullion that it was given', async () => {
  const app = join(scratch(), 'My App');
  expect(await mullion(['new', app, '--name', AWKWARD])).toMatchObject({ code: 0 });
  const manifest = JSON.parse(readFileSync(join(app, 'package.json'), 'utf8'));
  expect(manifest).toMatchObject({ name: 'my-app', mullion: { id: 'org.example.MyApp', name: AWKWARD } });

  // What npm install does, without the registry.
  const installed = join(app, 'node_modules/mullion');
  mkdirSync(installed, { recursive: true });
  tool('tar', [
    '-xf',
    join(app, manifest.dependencies.mullion.replace('file:', '')),
    '--strip-components=1',
    '-C',
    installed,
  ]);
  symlinkSync(join(ROOT, 'node_modules'), join(installed, 'node_modules'));
  const { code, stdout } = await execute(process.execPath, ['--test', '--test-reporter=tap'], { cwd: app });
  expect({ code, stdout }).toEqual({ code: 0, stdout: expect.stringContaining('# pass 1\n') });
  expect(readdirSync(app)).not.toContain('out');

  const source = readFileSync(join(app, 'test/main.test.js'), 'utf8');
  writeFileSync(
    join(app, 'test/main.test.js'),
    source.replace(/await desktop.keyboard.type.*/, "throw new Error('Not so');"),
  );
  const failed = await execute(process.execPath, ['--test', '--test-reporter=tap'], { cwd: app });
  const [trace] = readdirSync(join(app, 'out/trace'));
  expect(failed.stdout).toContain(`out/trace/${trace}`);
  expect(readFileSync(join(app, 'out/trace', trace), 'utf8')).toContain('Not so');
  expect(readFileSync(join(app, '.gitignore'), 'utf8').split('\n')).toContain('out/');

  const tree = await mullion(['inspect', '--json', '--', process.execPath, 'src/main.js'], { cwd: app });
  expect(JSON.parse(tree.stdout)).toMatchObject([{ role: 'window', name: AWKWARD }]);
  expect(readYaml(join(app, '.github/workflows/test.yml')).jobs.test.steps).toContainEqual({ run: 'npm test' });
}, 120_000);

test('depends on Mullion by a URL, and finds a package name for a folder with no Latin letters', async () => {
  const app = join(scratch(), '日本語');
  await mullion(['new', app, '--mullion', 'git+file:///srv/mullion']);
  expect(JSON.parse(readFileSync(join(app, 'package.json'), 'utf8'))).toMatchObject({
    name: 'my-app',
    mullion: { name: '日本語' },
    dependencies: { mullion: 'git+file:///srv/mullion' },
  });
  expect(readdirSync(app)).not.toContain('vendor');
});

test('leaves a folder that is in use alone', async () => {
  const folder = scratch({ 'README.md': 'mine' });
  expect(await mullion(['new', folder])).toMatchObject({ code: 1, stderr: expect.stringContaining('is not empty') });
  expect(readdirSync(folder)).toEqual(['README.md']);
});
