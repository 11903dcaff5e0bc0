import { isSynthetic } from './protocol/connection.js';
import { EventCode, NotifyMode } from './protocol/constants.js';
import type { SurfaceHost, X11Surface } from './surface.js';
import { X11Window } from './window.js';

const DETAIL_INFERIOR = 2;
const DETAIL_POINTER = 5;

/** Passes exposure, structure, focus and window-manager events to the surface that each one names. */
export function routeWindowEvents({ connection, surfaces }: SurfaceHost): void {
  const onSurface = (code: number, handle: (surface: X11Surface, event: Buffer) => unknown): void =>
    void connection.on(code, (event) => {
      const surface = surfaces.get(event.readUInt32LE(4));
      return surface && handle(surface, event);
    });
  const onWindow = (code: number, handle: (window: X11Window, event: Buffer) => unknown): void =>
    onSurface(code, (surface, event) => surface instanceof X11Window && handle(surface, event));
  const rectAt = (event: Buffer, at: number): { x: number; y: number; width: number; height: number } => ({
    x: event.readInt16LE(at),
    y: event.readInt16LE(at + 2),
    width: event.readUInt16LE(at + 4),
    height: event.readUInt16LE(at + 6),
  });

  onSurface(EventCode.expose, (surface, event) => surface.notifyExposed(rectAt(event, 8), !event.readUInt16LE(16)));
  onSurface(EventCode.map, (surface) => surface.notifyMapped(true));
  onSurface(EventCode.unmap, (surface) => surface.notifyMapped(false));
  onSurface(EventCode.destroy, (surface) => surface.owner.close());
  onWindow(EventCode.reparent, (window) => window.locate());
  onWindow(EventCode.configure, (window, event) => window.notifyConfigured(rectAt(event, 16), isSynthetic(event)));
  onWindow(EventCode.property, (window, event) => window.states.notifyProperty(event.readUInt32LE(8)));
  onWindow(EventCode.clientMessage, (window, event) => window.notifyMessage(event));
  onWindow(EventCode.focusIn, (window, event) => movesFocus(event) && window.notifyFocus(true));
  onWindow(EventCode.focusOut, (window, event) => movesFocus(event) && window.notifyFocus(false));
}

/** X also reports every keyboard grab, such as a window manager's shortcut, and the pointer while no window has focus. */
export function movesFocus(event: Buffer): boolean {
  const [detail, mode] = [event[1], event[8]];
  return (
    mode !== NotifyMode.grab && mode !== NotifyMode.ungrab && detail !== DETAIL_INFERIOR && detail !== DETAIL_POINTER
  );
}
