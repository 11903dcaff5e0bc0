import type { Connection } from './connection.js';
import {
  zxdg_decoration_manager_v1,
  ZxdgToplevelDecorationV1Mode as Mode,
  type ZxdgToplevelDecorationV1,
} from './generated/xdg-decoration.js';
import type { XdgToplevel } from './generated/xdg-shell.js';

export interface Decorations {
  /** Asks the compositor to draw the title bar, or not to. Call it before the first commit, and destroy the result first. */
  request(toplevel: XdgToplevel, wanted: boolean, onAnswer: (draws: boolean) => void): ZxdgToplevelDecorationV1;
}

export function bindDecorations(connection: Connection): Decorations | undefined {
  const manager = connection.bind(zxdg_decoration_manager_v1);
  if (!manager) return undefined;
  return {
    request(toplevel, wanted, onAnswer) {
      const decoration = manager
        .get_toplevel_decoration(toplevel)
        .listen({ configure: (mode) => onAnswer(mode === Mode.server_side) });
      decoration.set_mode(wanted ? Mode.server_side : Mode.client_side);
      return decoration;
    },
  };
}
