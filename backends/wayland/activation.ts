import type { Connection } from './connection.js';
import type { WlSurface } from './generated/wayland.js';
import { xdg_activation_v1 } from './generated/xdg-activation.js';
import type { Seat } from './seat.js';

export interface Activation {
  /** Asks for the keyboard. Compositors tend to agree only if `seat` was just used in one of the app's windows. */
  activate(surface: WlSurface, seat: Seat | undefined): void;
}

export function bindActivation(connection: Connection, appId: string): Activation | undefined {
  const manager = connection.bind(xdg_activation_v1);
  if (!manager) return undefined;
  return {
    activate(surface, seat) {
      const request = manager.get_activation_token().listen({
        done: (token) => {
          request.destroy();
          if (!surface.destroyed) manager.activate(token, surface);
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
    },
  };
}
