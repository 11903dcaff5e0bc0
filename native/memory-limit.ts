import { readFileSync } from 'node:fs';
import { libc, RLIMIT_DATA } from './libc.js';

/** Runs `work` with this process unable to take more than `bytes` of new memory. Native code aborts at the limit. */
export function withMemoryLimit<T>(bytes: number, work: () => T): T {
  const { getrlimit, setrlimit } = libc();
  const before = new BigUint64Array(2);
  const kilobytes = /^VmData:\s*(\d+)/m.exec(readFileSync('/proc/self/status', 'latin1'))?.[1];
  if (!kilobytes || getrlimit(RLIMIT_DATA, before) !== 0) return work();
  const limit = BigInt(Number(kilobytes) * 1024 + bytes);
  if (limit < before[0]!) setrlimit(RLIMIT_DATA, BigUint64Array.of(limit, before[1]!));
  try {
    return work();
  } finally {
    setrlimit(RLIMIT_DATA, before);
  }
}
