import { defineConfig } from 'vitest/config';
import { deadWorkers } from './test/dead-workers.js';

export default defineConfig(({ mode }) => ({
  test: {
    // "--mode slow" is for the checks that take too long for every run.
    include: [mode === 'slow' ? 'test/**/*.slow.ts' : 'test/**/*.test.ts'],
    // Tests start real servers and load native libraries, so each file gets a process.
    pool: 'forks',
    maxWorkers: 2,
    reporters: ['default', deadWorkers()],
    testTimeout: 60_000,
    hookTimeout: 90_000,
    expect: { poll: { timeout: 15_000, interval: 20 } },
  },
}));
