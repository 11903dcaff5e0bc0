// Reads the kernel's counters, as proc(5) describes them.
import { readFileSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { setImmediate } from 'node:timers/promises';

export interface Process {
  readonly pid: number;
  readonly name: string;
  /** Percent of one core. */
  readonly cpu: number;
  /** Resident bytes. */
  readonly memory: number;
}

export interface Sample {
  readonly time: Date;
  /** Percent of all cores. */
  readonly user: number;
  readonly system: number;
  /** How busy each core is, in percent. */
  readonly cores: readonly number[];
  /** Bytes. */
  readonly memory: { readonly used: number; readonly cache: number; readonly free: number };
  readonly processes: readonly Process[];
}

interface Ticks {
  readonly user: number;
  readonly system: number;
  readonly total: number;
}

const NO_TICKS: Ticks = { user: 0, system: 0, total: 0 };

/** Gives a function that measures the time since it was last called, or at first since the machine started. */
export function createSampler(): () => Promise<Sample> {
  let lastCpus: readonly Ticks[] = [];
  let lastProcesses = new Map<number, number>();

  return async () => {
    const [cpus, memory, processes] = await Promise.all([readCpus(), readMemory(), readProcesses()]);
    const [all, ...cores] = cpus.map((now, index) => {
      const before = lastCpus[index] ?? NO_TICKS;
      const total = Math.max(1, now.total - before.total);
      return {
        user: (100 * (now.user - before.user)) / total,
        system: (100 * (now.system - before.system)) / total,
        total,
      };
    });
    const ticksPerCore = all!.total / cores.length;
    const sample: Sample = {
      time: new Date(),
      user: all!.user,
      system: all!.system,
      cores: cores.map(({ user, system }) => user + system),
      memory,
      processes: processes.map(({ ticks, ...process }) => ({
        ...process,
        cpu: (100 * Math.max(0, ticks - (lastProcesses.get(process.pid) ?? 0))) / ticksPerCore,
      })),
    };
    [lastCpus, lastProcesses] = [cpus, new Map(processes.map(({ pid, ticks }) => [pid, ticks]))];
    return sample;
  };
}

/** All cores together, and then each. */
async function readCpus(): Promise<Ticks[]> {
  const lines = (await readFile('/proc/stat', 'utf8')).split('\n').filter((line) => line.startsWith('cpu'));
  return lines.map((line) => {
    const ticks = line.split(/\s+/).slice(1, 9).map(Number);
    const [user = 0, nice = 0, system = 0, , , irq = 0, softIrq = 0] = ticks;
    return { user: user + nice, system: system + irq + softIrq, total: ticks.reduce((sum, each) => sum + each) };
  });
}

function bytesOf(text: string, field: string): number {
  return 1024 * Number(new RegExp(`^${field}:\\s+(\\d+) kB`, 'm').exec(text)?.[1] ?? 0);
}

async function readMemory(): Promise<Sample['memory']> {
  const text = await readFile('/proc/meminfo', 'utf8');
  const available = bytesOf(text, 'MemAvailable');
  const free = Math.min(available, bytesOf(text, 'MemFree'));
  return { used: bytesOf(text, 'MemTotal') - available, cache: available - free, free };
}

async function readProcesses(): Promise<(Omit<Process, 'cpu'> & { readonly ticks: number })[]> {
  const processes = [];
  for (const pid of (await readdir('/proc')).filter((name) => /^\d+$/.test(name))) {
    // These files are made in memory, so waiting for each costs more than reading it. The window gets turns between.
    if (processes.length % 50 === 0) await setImmediate();
    const [stat, status] = [readIfThere(`/proc/${pid}/stat`), readIfThere(`/proc/${pid}/status`)];
    if (!stat) continue;
    // The name is in brackets, and may hold spaces and brackets itself.
    const end = stat.lastIndexOf(')');
    const fields = stat.slice(end + 2).split(' ');
    const [name, ticks] = [stat.slice(stat.indexOf('(') + 1, end), Number(fields[11]) + Number(fields[12])];
    processes.push({ pid: Number(pid), name, ticks, memory: bytesOf(status, 'VmRSS') });
  }
  return processes;
}

/** A process can end at any moment. */
function readIfThere(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}
