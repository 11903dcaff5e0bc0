import { readdirSync, readFileSync } from 'node:fs';

function read(pid: number | string, name: string): string {
  try {
    return readFileSync(`/proc/${pid}/${name}`, 'utf8');
  } catch {
    return '';
  }
}

/** A zombie has no command line. */
export const isRunning = (pid: number): boolean => read(pid, 'cmdline') !== '';

/** The processes whose environment or arguments mention `folder`. */
export function processesUsing(folder: string): number[] {
  const mentions = (pid: string) => `${read(pid, 'environ')}${read(pid, 'cmdline')}`.includes(folder);
  return readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name) && mentions(name))
    .map(Number);
}
