import { clamp } from '../../core/geometry.js';
import { MAX_SCALE, MIN_SCALE } from '../validate.js';
import type { Atoms } from './protocol/atoms.js';
import type { Connection } from './protocol/connection.js';
import { getProperty } from './protocol/requests.js';
import type { Screen } from './protocol/setup.js';

const DPI_AT_SCALE_1 = 96;
const MAX_RESOURCE_BYTES = 1 << 20;
const REPLY_HEADER_BYTES = 32;

/** The desktop's scale, from the `Xft.dpi` resource. The screen's size in millimetres is too often made up. */
export async function readScale(connection: Connection, screen: Screen, atoms: Atoms): Promise<number> {
  const reply = await connection.ask(getProperty(screen.firstRoot, atoms.RESOURCE_MANAGER, MAX_RESOURCE_BYTES));
  const resources = reply?.toString('latin1', REPLY_HEADER_BYTES) ?? '';
  const dpi = Number(/^Xft\.dpi[ \t]*:[ \t]*([\d.]+)/m.exec(resources)?.[1]);
  return dpi > 0 ? clamp(dpi / DPI_AT_SCALE_1, MIN_SCALE, MAX_SCALE) : 1;
}
