import { MullionError } from '../../../core/errors.js';
import type { Program } from '../processes/program.js';
import type { Session } from '../processes/session.js';
import { startDunst, startKeyring, startPortal, startPortalBackend } from './daemons.js';

export const SERVICES = ['keyring', 'notifications', 'portal'] as const;

/** What `desktop.startService` can start. */
export type DesktopService = (typeof SERVICES)[number];
export type ServiceDaemon = DesktopService | 'portal-backend';

const STARTERS: Record<ServiceDaemon, (session: Session) => Promise<Program>> = {
  keyring: startKeyring,
  notifications: startDunst,
  portal: startPortal,
  'portal-backend': startPortalBackend,
};

/** The optional daemons of a desktop. */
export class DesktopServices {
  readonly #session: Session;
  readonly #programs = new Map<string, Program>();
  #queue: Promise<unknown> = Promise.resolve();

  constructor(session: Session) {
    this.#session = session;
  }

  /** The process that was started last, which may have ended. */
  programOf(daemon: string): Program | undefined {
    return this.#programs.get(daemon);
  }

  async start(service: DesktopService): Promise<void> {
    if (!SERVICES.includes(service)) {
      throw new MullionError('invalid-argument', `There is no service "${service}". Use: ${SERVICES.join(', ')}.`);
    }
    const started = this.#queue.then(async () => {
      for (const daemon of service === 'portal' ? (['portal-backend', service] as const) : [service]) {
        if (!this.#programs.get(daemon)?.isRunning) this.#programs.set(daemon, await STARTERS[daemon](this.#session));
      }
    });
    this.#queue = started.catch(() => {});
    return started;
  }
}
