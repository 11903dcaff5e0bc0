import type { Context } from '../context.js';
import { desktopKind, detectSandbox } from '../environment.js';
import type { Application, Folders, NetworkState, PowerState } from './contract.js';
import { findFolders } from './folders.js';
import { followNetwork, followPower } from './machine-state.js';

export function createApplication(context: Context): Application {
  let folders: Folders | undefined;
  let network: NetworkState | undefined;
  let power: PowerState | undefined;
  return {
    desktop: desktopKind(context.env),
    sandbox: detectSandbox(context.env),
    get folders() {
      return (folders ??= findFolders(context.env, context.id));
    },
    get network() {
      return (network ??= followNetwork(context));
    },
    get power() {
      return (power ??= followPower(context));
    },
    claimInstance: (options) =>
      context.run(async () => (await import('./instance.js')).claimInstance(context, options)),
    inhibit: (kind, options) => context.run(async () => (await import('./inhibit.js')).inhibit(context, kind, options)),
    watchSessionEnd: async (listener, signal) =>
      (await import('./session-end.js')).watchSessionEnd(context, listener, signal),
  };
}
