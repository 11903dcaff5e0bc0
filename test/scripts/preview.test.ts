import { spawnSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { loadScreenshot } from '../../src/testing/index.js';
import { scratch } from '../cli/support.js';

const preview = (cwd, name) =>
  spawnSync(process.execPath, [resolve('scripts/preview.mjs'), name], { cwd, env: {}, encoding: 'utf8' });

test('with no display, an example is drawn to a file and its tree is printed', async () => {
  const folder = scratch({});
  expect(preview(folder, 'sign-up')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('checkbox "Subscribe"'),
  });
  expect((await loadScreenshot(join(folder, 'out/sign-up.png'))).width).toBe(400);
});

test('an example that draws by itself says that it needs a display', () => {
  expect(preview(scratch({}), 'own-canvas')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('needs a display'),
  });
});
