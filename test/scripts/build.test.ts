import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { runScript } from '../support.js';

test('a start runs the code that the build compiled, with the signals of the app itself', () => {
  // With no V8 flag, since code that was compiled under others is refused.
  const output = String(
    execFileSync(process.execPath, [
      '--input-type=module',
      '--eval',
      `
    import vm from 'node:vm';
    import { signal } from '@preact/signals-core';
    const verdicts = [];
    vm.Script = class extends vm.Script {
      constructor(source, options) {
        super(source, options);
        if (options.filename.includes('/start')) verdicts.push(this.cachedDataRejected);
      }
    };
    console.log((await import('mullion')).signal === signal, [...new Set(verdicts)].join());`,
    ]),
  );
  expect(output).toBe('true false\n');
});

test('a patched chunk runs as patched, though its length is the same', async () => {
  mkdirSync('out', { recursive: true });
  const folder = resolve(mkdtempSync('out/patched-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const part of ['chunks', 'src/chunks.js', 'backends/index.js'])
    cpSync(join('dist', part), join(folder, part), { recursive: true });
  const chunk = readdirSync(join(folder, 'chunks'))
    .map((name) => join(folder, 'chunks', name))
    .find((path) => path.endsWith('.cjs') && readFileSync(path, 'utf8').includes('idle: 200'));
  writeFileSync(chunk, readFileSync(chunk, 'utf8').replace('idle: 200', 'idle: 201'));
  expect(await runScript(`console.log((await import('${folder}/backends/index.js')).Priority.idle)`)).toBe('201\n');
});
