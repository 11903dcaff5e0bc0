import { type ChildProcessWithoutNullStreams, spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Writable } from 'node:stream';
import { MullionError } from '../../../core/errors.js';
import type { WaitOptions } from '../waiting.js';
import { builtProgram } from './built-program.js';
import { OWNER_VARIABLE } from './families.js';
import { findProgram } from './find-program.js';
import { Program } from './program.js';

/** The environment and the folder of a program on a private desktop. */
export interface LaunchOptions {
  /** Added to the desktop's environment. `undefined` removes a variable. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** Default: that of this process. */
  readonly cwd?: string;
}

/** For `desktop.run`: the program's input, and how long it may take. */
export interface RunOptions extends LaunchOptions, WaitOptions {
  /** The whole of standard input. */
  readonly input?: string | Uint8Array;
}

type Identity = Pick<SpawnOptions, 'uid' | 'gid'>;

/** The only variables taken from the user's environment. */
const INHERITED = ['PATH', 'LD_LIBRARY_PATH', 'MULLION_DEBUG'];

// The child reports itself while it holds the supervisor's pipe open, so there is no moment at which it could be missed.
const REPORT_AND_RUN = 'echo "leader $$" >&3 && exec "$@" 3>&-';

/** A private folder, an environment, and processes that cannot outlive this one. */
export class Session {
  readonly directory: string;
  readonly runtimeDirectory: string;
  /** Components add their addresses as they start. */
  readonly env: Record<string, string>;
  readonly #supervisor: Program;
  readonly #pipe: Writable;
  #closing: Promise<void> | undefined;

  static async start(): Promise<Session> {
    const child = spawn(process.execPath, [builtProgram('processes/supervisor.js')], {
      detached: true,
      cwd: '/',
      env: inheritedEnvironment(),
    });
    const supervisor = await adopt('the desktop supervisor', child);
    try {
      const [, directory = ''] = await supervisor.waitForOutput(/^(\/tmp\/mullion-desktop-\w+)\n/);
      return new Session(supervisor, child.stdin, directory);
    } catch (error) {
      supervisor.endInput();
      throw error;
    }
  }

  private constructor(supervisor: Program, pipe: Writable, directory: string) {
    this.#supervisor = supervisor;
    this.#pipe = pipe;
    this.directory = directory;
    chmodSync(directory, 0o711);
    this.runtimeDirectory = this.makeFolder('run');
    this.env = {
      ...inheritedEnvironment(),
      HOME: this.makeFolder('home'),
      TMPDIR: this.makeFolder('tmp'),
      XDG_RUNTIME_DIR: this.runtimeDirectory,
      XDG_CONFIG_HOME: this.makeFolder('home/.config'),
      XDG_CACHE_HOME: this.makeFolder('home/.cache'),
      XDG_DATA_HOME: this.makeFolder('home/.local/share'),
      XDG_STATE_HOME: this.makeFolder('home/.local/state'),
      LANG: 'C.UTF-8',
      // Set even where nothing listens: without an address, clients look for the machine's buses or start their own.
      DBUS_SESSION_BUS_ADDRESS: `unix:path=${this.runtimeDirectory}/bus`,
      DBUS_SYSTEM_BUS_ADDRESS: `unix:path=${this.runtimeDirectory}/no-system-bus`,
      GIO_USE_VFS: 'local',
      // Qt asks only once, at its start, whether accessibility is on.
      QT_LINUX_ACCESSIBILITY_ALWAYS_ON: '1',
    };
  }

  makeFolder(name: string): string {
    const path = join(this.directory, name);
    mkdirSync(path, { recursive: true, mode: 0o700 });
    return path;
  }

  /** For a file that a component has to keep outside the private folder. */
  removeAtClose(path: string): void {
    this.#pipe.write(`file ${path}\n`);
  }

  assertOpen(): void {
    if (this.#closing) throw new MullionError('invalid-state', 'The desktop is closed. Start another one.');
  }

  async launch(command: string, args: readonly string[], options: LaunchOptions & Identity = {}): Promise<Program> {
    this.assertOpen();
    if (typeof command !== 'string' || !Array.isArray(args)) {
      throw new MullionError('invalid-argument', 'Give a command as a string, and its arguments as an array.');
    }
    const { cwd, uid, gid } = options;
    const env: NodeJS.ProcessEnv = { ...this.env, ...options.env, [OWNER_VARIABLE]: this.directory };
    const child = spawn('/bin/sh', ['-c', REPORT_AND_RUN, 'sh', findProgram(command, env.PATH), ...args], {
      cwd,
      uid,
      gid,
      env,
      detached: true,
      stdio: ['pipe', 'pipe', 'pipe', this.#pipe],
    });
    return adopt(basename(command), child as ChildProcessWithoutNullStreams);
  }

  async run(command: string, args: readonly string[], options: RunOptions = {}): Promise<string> {
    const program = await this.launch(command, args, options);
    if (options.input !== undefined) program.write(options.input);
    program.endInput();
    const { code } = await program.waitForExit({ timeout: options.timeout }).catch(async (error: unknown) => {
      await program.close();
      throw error;
    });
    if (code !== 0) throw new MullionError('system', program.describeEnd());
    return program.stdout;
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#end());
  }

  async #end(): Promise<void> {
    // Closing our end, unlike shutting the socket down, leaves it open to a child that has yet to report itself.
    await new Promise((resolve) => this.#pipe.write('\n', resolve));
    this.#pipe.destroy();
    const { code } = await this.#supervisor.waitForExit();
    if (code === 0) return;
    throw new MullionError('system', `Could not clean up ${this.directory}: ${this.#supervisor.describeEnd()}`);
  }
}

function inheritedEnvironment(): Record<string, string> {
  return Object.fromEntries(INHERITED.flatMap((name) => (process.env[name] ? [[name, process.env[name]]] : [])));
}

async function adopt(name: string, child: ChildProcessWithoutNullStreams): Promise<Program> {
  if (child.pid !== undefined) return new Program(name, child, child.pid);
  const [cause] = (await once(child, 'error')) as [Error];
  throw new MullionError('system', `Cannot start ${name}: ${cause.message}. Check its working directory.`, { cause });
}
