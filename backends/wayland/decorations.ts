import type { Connection } from './connection.js';
import {
  zxdg_decoration_manager_v1,
  ZxdgToplevelDecorationV1Mode,
  type ZxdgToplevelDecorationV1,
} from './generated/xdg-decoration.js';
import type { XdgToplevel } from './generated/xdg-shell.js';

export interface Decorations {
  /** Asks the compositor to draw the title bar. Call it before the first commit, and destroy the result first. */
  request(toplevel: XdgToplevel): ZxdgToplevelDecorationV1;
}

export function bindDecorations(connection: Connection): Decorations | undefined {
  const manager = connection.bind(zxdg_decoration_manager_v1);
  if (!manager) return undefined;
  return {
    request(toplevel) {
      const decoration = manager.get_toplevel_decoration(toplevel);
      decoration.set_mode(ZxdgToplevelDecorationV1Mode.server_side);
      return decoration;
    },
  };
}
