import { messageOf } from '../../core/errors.js';
import { debugLog } from '../../core/log.js';
import type { BackendContext } from '../contract.js';
import { takeStartupToken } from '../startup-token.js';
import type { Connection } from './connection.js';
import type { WlSurface } from './generated/wayland.js';
import { xdg_activation_v1 } from './generated/xdg-activation.js';
import type { Seat } from './seat.js';

export interface Activation {
  /** Compositors tend to honour it only if `seat` was just used in one of the app's windows. */
  createToken(seat: Seat | undefined): Promise<string>;
  /** Asks for the keyboard, with a token of our own unless one is given. */
  activate(surface: WlSurface, seat: Seat | undefined, token: string | undefined): void;
  /** Spends the launcher's token on the first window to appear. */
  finishStartup(surface: WlSurface): void;
}

const log = debugLog('wayland');

export function bindActivation(connection: Connection, { appId, env }: BackendContext): Activation | undefined {
  const manager = connection.bind(xdg_activation_v1);
  if (!manager) return undefined;
  let startupToken = takeStartupToken(env, 'XDG_ACTIVATION_TOKEN');

  const createToken = (seat: Seat | undefined): Promise<string> =>
    connection.ask((answer) => {
      const request = manager.get_activation_token().listen({
        done: (token) => {
          request.destroy();
          answer(token);
        },
      });
      request.set_app_id(appId);
      // wlroots refuses a token that names a serial or surface without the focus, yet honours one that names neither.
      const proof = seat?.keyboard?.proofOfFocus;
      if (seat && proof) {
        request.set_serial(Math.max(proof.serial, seat.pressSerial), seat.object);
        request.set_surface(proof.surface);
      }
      request.commit();
    });

  return {
    createToken,
    activate(surface, seat, given) {
      if (given) return manager.activate(given, surface);
      createToken(seat).then(
        (token) => surface.destroyed || manager.activate(token, surface),
        (error: unknown) => log(`No activation token: ${messageOf(error)}`),
      );
    },
    finishStartup(surface) {
      if (startupToken) manager.activate(startupToken, surface);
      startupToken = undefined;
    },
  };
}
