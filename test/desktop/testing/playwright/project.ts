import { once } from 'node:events';
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { BARE_ENV, execute, ROOT, scratch } from '../../../cli/support.js';

const SHOP = readFileSync(new URL('shop.html', import.meta.url));

async function serveShop() {
  const server = createServer((_request, response) => response.setHeader('Content-Type', 'text/html').end(SHOP));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** Runs Playwright Test in a project that has a copy of the built package. Gives each test's result by its title. */
export async function runProject(files: Record<string, string>, { type = 'module', use = {}, workers = 1 } = {}) {
  const config = { timeout: 90_000, workers, fullyParallel: true, use: { baseURL: await serveShop(), ...use } };
  const folder = scratch({
    'package.json': { type },
    'playwright.config.mjs': `export default ${JSON.stringify(config)};`,
    ...files,
  });
  const installed = join(folder, 'node_modules/mullion');
  mkdirSync(installed, { recursive: true });
  for (const path of ['package.json', 'dist']) cpSync(join(ROOT, path), join(installed, path), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(installed, 'node_modules'));
  symlinkSync(join(ROOT, 'node_modules/@playwright'), join(folder, 'node_modules/@playwright'));

  const args = [join(ROOT, 'node_modules/@playwright/test/cli.js'), 'test', '--reporter=json'];
  const { stdout } = await execute(process.execPath, args, { cwd: folder, env: { ...BARE_ENV, TMPDIR: folder } });
  const { suites, errors } = JSON.parse(stdout);
  if (errors.length > 0) throw new Error(errors[0].message);
  const specsIn = (suite) => [...suite.specs, ...(suite.suites ?? []).flatMap(specsIn)];
  const results = suites.flatMap(specsIn).map(({ title, tests }) => [title, tests[0].results[0]]);
  return { folder, results: Object.fromEntries(results) };
}

/** The errors of the tests that have any, by title. */
export function errorsOf(results) {
  const failed = Object.entries<{ errors }>(results).filter(([, { errors }]) => errors.length > 0);
  return Object.fromEntries(failed.map(([title, { errors }]) => [title, errors[0].message]));
}
