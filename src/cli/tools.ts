import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { MullionError } from '../../core/errors.js';
import { findProgram } from '../testing/processes/find-program.js';
import { exitCodeFor, interruption } from './command.js';

export interface Packages {
  readonly debian: string;
  readonly fedora: string;
}

const TOOLS = {
  'dpkg-deb': { debian: 'dpkg', fedora: 'dpkg' },
  mksquashfs: { debian: 'squashfs-tools', fedora: 'squashfs-tools' },
  npm: { debian: 'npm', fedora: 'nodejs-npm' },
  rpmbuild: { debian: 'rpm', fedora: 'rpm-build' },
  tar: { debian: 'tar', fedora: 'tar' },
} satisfies Record<string, Packages>;

export type Tool = keyof typeof TOOLS;

const interrupted = new AbortController();

export function howToInstall({ debian, fedora }: Packages): string {
  return debian === fedora
    ? `Install ${debian} (Debian, Ubuntu, Fedora).`
    : `Install ${debian} (Debian, Ubuntu) or ${fedora} (Fedora).`;
}

export function hasProgram(name: string): boolean {
  try {
    return Boolean(findProgram(name, process.env.PATH));
  } catch {
    return false;
  }
}

export function missingTool(tool: Tool): MullionError | undefined {
  if (hasProgram(tool)) return undefined;
  return new MullionError('missing-program', `Cannot find the program ${tool}. ${howToInstall(TOOLS[tool])}`);
}

/** Runs a program with no shell, and gives its standard output. */
export function runTool(
  program: Tool | `/${string}`,
  args: readonly string[],
  { cwd, env }: { cwd?: string; env?: NodeJS.ProcessEnv } = {},
): Promise<string> {
  const missing = program.startsWith('/') ? undefined : missingTool(program as Tool);
  if (missing) return Promise.reject(missing);
  const options = { cwd, env: { ...process.env, ...env }, maxBuffer: 2 ** 28, signal: interrupted.signal };
  return new Promise((resolve, reject) => {
    execFile(program, args, options, (cause, stdout, stderr) => {
      if (!cause) return resolve(stdout);
      const said = (stderr || stdout || cause.message).trim().split('\n').slice(-15).join('\n');
      reject(new MullionError('system', `${program} failed:\n${said}`, { cause }));
    });
  });
}

/** Lends a temporary folder, which goes afterwards even if the user interrupts. */
export async function withScratch<T>(work: (folder: string) => Promise<T>, parent = tmpdir()): Promise<T> {
  const folder = mkdtempSync(join(parent, '.mullion-'));
  const remove = (): void => rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
  process.once('exit', remove);
  void interruption().then((signal) => {
    interrupted.abort();
    process.exit(exitCodeFor(signal));
  });
  try {
    return await work(folder);
  } finally {
    process.off('exit', remove);
    remove();
  }
}

/** Writes a file, and any folders that it needs. */
export async function put(path: string, content: string | Uint8Array, mode?: number): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, content, { mode });
}
