import { randomInt } from 'node:crypto';
import { chmodSync, existsSync, mkdirSync } from 'node:fs';
import type { ScreenSize } from '../display-server.js';
import { findProgram } from '../processes/find-program.js';
import type { Session } from '../processes/session.js';

const SOCKET_FOLDER = '/tmp/.X11-unix';
const ATTEMPTS = 10;

export interface Xvfb {
  readonly pid: number;
  /** The value for `DISPLAY`. */
  readonly display: string;
  readonly socketPath: string;
}

/**
 * Starts Xvfb on a free display with a high number. Left to choose, it counts from 0 and looks only at abstract sockets,
 * so it would replace the socket of a user's display that has none, as one shared into a container.
 */
export async function startXvfb(session: Session, size: ScreenSize, extra: readonly string[] = []): Promise<Xvfb> {
  findProgram('Xvfb', session.env.PATH);
  // Xvfb makes this folder only as root.
  if (mkdirSync(SOCKET_FOLDER, { recursive: true })) chmodSync(SOCKET_FOLDER, 0o1777);
  for (let attempt = 1; ; attempt++) {
    const number = unusedDisplayNumber();
    const screen = ['-screen', '0', `${size.width}x${size.height}x24`, '-dpi', '96'];
    const args = [`:${number}`, ...screen, '-nolisten', 'tcp', '-noreset', '-s', '0', '-displayfd', '1', ...extra];
    const server = await session.launch('Xvfb', args);
    try {
      await server.waitForOutput(new RegExp(`^${number}\n`));
    } catch (error) {
      if (attempt < ATTEMPTS && /already (running|active)/.test(server.stderr)) continue;
      throw error;
    }
    const socketPath = `${SOCKET_FOLDER}/X${number}`;
    // The server removes it itself, unless it is killed.
    session.removeAtClose(socketPath);
    return { pid: server.pid, display: `:${number}`, socketPath };
  }
}

function unusedDisplayNumber(): number {
  for (;;) {
    const number = randomInt(1000, 20_000);
    if (!existsSync(`${SOCKET_FOLDER}/X${number}`) && !existsSync(`/tmp/.X${number}-lock`)) return number;
  }
}
