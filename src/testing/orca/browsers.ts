import type { Session } from '../processes/session.js';
import type { Orca } from './orca.js';

const withBrowsers = new WeakSet<Session>();

/** Call it before a browser starts. It readies the Orca that runs, and any that this desktop starts later. */
export async function expectBrowser(stage: { session: Session; runningOrca(): Orca | undefined }): Promise<void> {
  withBrowsers.add(stage.session);
  await stage.runningOrca()?.prepareForBrowser();
}

export function expectsBrowser(session: Session): boolean {
  return withBrowsers.has(session);
}
