import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';

const contents = (folder) => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]);

test('the committed interface tables are what the script makes of the installed protocol XML', () => {
  const folder = mkdtempSync(join(tmpdir(), 'mullion-generated-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  execFileSync(process.execPath, ['scripts/generate-wayland.mjs', folder]);
  expect(contents('backends/wayland/generated')).toEqual(contents(folder));
});
