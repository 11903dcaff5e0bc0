import { readdirSync, readFileSync } from 'node:fs';
import { defineConfig } from 'vitest/config';
import { deadWorkers } from './test/dead-workers.js';

function testsFor(mode: string): string[] {
  // The checks that take too long for every run.
  if (mode === 'slow') return ['test/**/*.slow.ts'];
  if (mode !== 'orca') return ['test/**/*.test.ts'];
  const paths = readdirSync('test', { recursive: true, encoding: 'utf8' }).map((path) => `test/${path}`);
  return paths.filter((path) => path.endsWith('.test.ts') && /orca/i.test(readFileSync(path, 'utf8')));
}

export default defineConfig(({ mode }) => ({
  test: {
    include: testsFor(mode),
    // Tests start real servers and load native libraries, so each file gets a process.
    pool: 'forks',
    maxWorkers: 2,
    reporters: ['default', deadWorkers()],
    testTimeout: 60_000,
    hookTimeout: 90_000,
    expect: { poll: { timeout: 15_000, interval: 20 } },
  },
}));
