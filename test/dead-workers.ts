// Vitest says only that a worker exited. This reporter adds its signal, and the tests that it was running.
import { subscribe } from 'node:diagnostics_channel';

export function deadWorkers() {
  const ends = [];
  const running = new Map();
  subscribe('child_process', ({ process: worker }) =>
    worker.on('exit', (code, signal) => worker.killed || code === 0 || ends.push(signal ?? `exit code ${code}`)),
  );
  return {
    onTestModuleQueued: (file) => void running.set(file.moduleId, 'its import'),
    onTestCaseReady: (test) => void running.set(test.module.moduleId, `"${test.fullName}"`),
    onTestModuleEnd: (file) => void running.delete(file.moduleId),
    onTestRunEnd() {
      if (ends.length === 0) return;
      console.error(`Workers ended by themselves: ${ends.join(', ')}`);
      for (const [file, step] of running) console.error(`  ${file} stopped at or after ${step}`);
    },
  };
}
