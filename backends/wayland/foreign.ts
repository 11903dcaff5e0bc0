import type { Connection } from './connection.js';
import type { WlSurface } from './generated/wayland.js';
import { zxdg_exporter_v1, type ZxdgExportedV1 } from './generated/xdg-foreign-v1.js';
import { zxdg_exporter_v2 } from './generated/xdg-foreign-v2.js';

export interface ExportedWindow {
  /** Undefined if the compositor gave none in time. */
  readonly handle: Promise<string | undefined>;
  /** Makes the handle worthless. */
  destroy(): void;
}

/** xdg-foreign, which names a window so that another program can put a dialog on it. */
export interface Exporter {
  export(surface: WlSurface): ExportedWindow;
}

export function bindExporter(connection: Connection): Exporter | undefined {
  const exporter = (begin: (surface: WlSurface) => ZxdgExportedV1): Exporter => ({
    export(surface) {
      const exported = begin(surface);
      let answer: ((handle: string | undefined) => void) | undefined;
      const handle = connection.ask<string | undefined>((give) => exported.listen({ handle: (answer = give) }));
      return {
        handle: handle.catch(() => undefined),
        destroy() {
          exported.destroy();
          answer?.(undefined);
        },
      };
    },
  });
  const current = connection.bind(zxdg_exporter_v2);
  if (current) return exporter((surface) => current.export_toplevel(surface));
  const old = connection.bind(zxdg_exporter_v1);
  return old && exporter((surface) => old.export(surface));
}
