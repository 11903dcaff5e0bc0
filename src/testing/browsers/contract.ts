/** What a browser is started with, besides its own defaults. */
export interface BrowserSetup {
  /** An empty folder for its profile. */
  readonly profile: string;
  /** The port on 127.0.0.1 of the proxy that refuses everything. */
  readonly proxyPort: number;
  /** What it may reach directly, besides loopback. */
  readonly hosts: readonly string[];
  readonly isOnWayland: boolean;
}

export interface BrowserCommand {
  readonly args: readonly string[];
  readonly env: Readonly<Record<string, string>>;
}

export interface BrowserKind {
  /** The first that is installed counts. */
  readonly programs: readonly string[];
  readonly debianPackage: string;
  /** Fills the profile, and gives how to start the browser on it. */
  prepare(setup: BrowserSetup): BrowserCommand;
}
