import type { ReadonlySignal } from '@preact/signals-core';
import type { CallOptions, ParentOptions } from '../calls.js';
import type { DesktopKind, Sandbox } from '../environment.js';

/** Someone has started the app again, or the desktop asks it to open something. */
export interface Activation {
  /** The other instance's arguments. From the desktop: absolute paths, and URLs for what is not a local file. */
  readonly args: readonly string[];
  /** What relative paths in `args` start from. */
  readonly cwd: string | undefined;
  /** An action of the app's `.desktop` file. */
  readonly action: string | undefined;
  /** Pass it to a window's `focus`. */
  readonly activationToken: string | undefined;
}

/** For `claimInstance`: what to forward to the first instance, and what that one does with it. */
export interface InstanceOptions extends CallOptions {
  /** What to forward if another instance runs. Default: this process's arguments, after the script. */
  readonly args?: readonly string[];
  readonly onActivate: (activation: Activation) => unknown;
}

/** What to hold off: the screen blanking and locking, or the machine going to sleep. */
export type InhibitKind = 'idle' | 'suspend';

/** Why the app keeps the screen or the machine awake. */
export interface InhibitOptions extends ParentOptions {
  /** The desktop may show it: "Playing a video". */
  readonly reason: string;
}

/** Keeps the screen or the machine awake until it is released. */
export interface Inhibitor {
  /** Closing the services, or the end of the process, does the same. */
  release(): void;
}

/** Each signal is `undefined` while no service tells. */
export interface NetworkState {
  /** Whether there is a route to the internet, with no captive portal known to be in the way. */
  readonly online: ReadonlySignal<boolean | undefined>;
  readonly metered: ReadonlySignal<boolean | undefined>;
  /** Resolves once the services have answered or failed to. It never rejects. */
  readonly ready: Promise<void>;
}

/** Each signal is `undefined` while no service tells. */
export interface PowerState {
  readonly onBattery: ReadonlySignal<boolean | undefined>;
  /** From 0 to 1, where there is a battery. */
  readonly batteryLevel: ReadonlySignal<number | undefined>;
  readonly powerSaver: ReadonlySignal<boolean | undefined>;
  /** Resolves once the services have answered or failed to. It never rejects. */
  readonly ready: Promise<void>;
}

export type UserFolder =
  'desktop' | 'documents' | 'downloads' | 'music' | 'pictures' | 'videos' | 'templates' | 'publicShare';

/** Absolute paths, which need not exist yet. A user's folder is `undefined` where the user has none. */
export interface Folders extends Readonly<Record<UserFolder, string | undefined>> {
  readonly home: string;
  /** This and the next four are the app's own: they end with its id. */
  readonly config: string;
  readonly data: string;
  readonly state: string;
  readonly cache: string;
  readonly runtime: string | undefined;
}

/** @internal */
export interface SessionListener {
  /** The session is ending. A desktop that waits does so until `answer` is called. */
  onEnd(answer: () => Promise<void>): Promise<void>;
  /** It goes on. */
  onCancel(): void;
}

/** The app's place in the session: its folders, its one instance, and the state of the machine. */
export interface Application {
  readonly desktop: DesktopKind;
  readonly sandbox: Sandbox | undefined;
  readonly folders: Folders;
  readonly network: NetworkState;
  readonly power: PowerState;
  /**
   * True if this is the only instance, as it also is where there is no session bus. False once the arguments have
   * reached the instance that runs: this one should then end.
   */
  claimInstance(options: InstanceOptions): Promise<boolean>;
  /** `idle` keeps the screen on and unlocked. `suspend` keeps the machine awake. */
  inhibit(kind: InhibitKind, options: InhibitOptions): Promise<Inhibitor>;
  /** @internal For `app.on('quit')`, until `signal` is aborted. It never rejects. */
  watchSessionEnd?(listener: SessionListener, signal: AbortSignal): Promise<void>;
}
