import { MullionError } from '../../../core/errors.js';

export interface DisplayAddress {
  /** `DISPLAY` as the user wrote it. */
  readonly name: string;
  /** Undefined for a Unix socket. */
  readonly host: string | undefined;
  readonly display: number;
  readonly screen: number;
}

/** Reads `DISPLAY`, which is `[protocol/][host]:display[.screen]`. */
export function parseDisplay(name: string | undefined): DisplayAddress {
  if (!name) throw new MullionError('unavailable', 'DISPLAY is not set.');
  const match = /^(?:(unix|tcp|inet6?)\/)?\[?([^/[\]]*?)\]?:(\d{1,5})(?:\.(\d{1,3}))?$/.exec(name);
  if (!match) {
    throw new MullionError('invalid-argument', `DISPLAY is "${name}", which is not of the form ":0" or "host:0.0".`);
  }
  const [, protocol, host, display, screen = 0] = match;
  const local = protocol ? protocol === 'unix' : !host || host === 'unix';
  return { name, host: local ? undefined : host || 'localhost', display: Number(display), screen: Number(screen) };
}
