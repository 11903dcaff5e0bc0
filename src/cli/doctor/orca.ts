import { messageOf, MullionError } from '../../../core/errors.js';
import { hasProgram, howToInstall } from '../tools.js';
import { type Check, ok } from './check.js';

/** Starts Orca on a private desktop, as a test would, and listens. The user's own session hears nothing of it. */
export async function checkOrca(): Promise<Check> {
  const warning = (detail: string, remedy: string): Check => ({ name: 'orca', status: 'warning', detail, remedy });
  if (!hasProgram('orca')) return warning('is not installed', howToInstall({ debian: 'orca', fedora: 'orca' }));
  try {
    return ok('orca', `${await hearOrca()} starts, and tests can hear it`);
  } catch (error) {
    const isMissing = error instanceof MullionError && error.code === 'missing-program';
    return warning(isMissing ? 'is installed, but tests cannot start it' : 'cannot be driven', messageOf(error));
  }
}

/** Gives its version. */
async function hearOrca(): Promise<string> {
  const { startDesktop } = await import('../../testing/desktop.js');
  const desktop = await startDesktop({ orca: true, windowManager: false });
  try {
    await desktop.orca.waitForSpeech(/./);
    return desktop.orca.version;
  } finally {
    await desktop.close();
  }
}
