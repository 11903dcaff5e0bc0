import { clamp } from '../../core/geometry.js';
import { MAX_SCALE, MIN_SCALE } from '../validate.js';
import { intern, type Atoms } from './protocol/atoms.js';
import type { Connection } from './protocol/connection.js';
import { EventCode, EventMask, NONE } from './protocol/constants.js';
import { readBytes } from './protocol/properties.js';
import { changeWindowAttributes } from './protocol/requests.js';
import type { Screen } from './protocol/setup.js';
import { Refresher } from './refresher.js';
import { followSelectionOwner } from './selection-owner.js';
import { parseIntegerSettings } from './xsettings.js';

const DPI_AT_SCALE_1 = 96;
const XSETTINGS_DPI_UNIT = 1024;

/**
 * Reports the desktop's scale, now and after each change: from XSETTINGS, or else from the `Xft.dpi` resource. The
 * screen's size in millimetres is too often made up.
 */
export async function followScale(
  connection: Connection,
  screen: Screen,
  { RESOURCE_MANAGER, _XSETTINGS_SETTINGS }: Atoms,
  onScale: (scale: number) => void,
): Promise<void> {
  let daemon = NONE;
  const scale = new Refresher(
    () =>
      Promise.all([
        daemon === NONE ? undefined : readBytes(connection, daemon, _XSETTINGS_SETTINGS),
        readBytes(connection, screen.firstRoot, RESOURCE_MANAGER),
      ]),
    ([settings, resources]) => onScale(clamp(scaleOf(settings, resources), MIN_SCALE, MAX_SCALE)),
  );
  const watch = (window: number): void =>
    connection.send(changeWindowAttributes(window, { eventMask: EventMask.property }));
  if (screen.firstRoot !== screen.root) watch(screen.firstRoot);
  connection.on(EventCode.property, (event) => {
    return [RESOURCE_MANAGER, _XSETTINGS_SETTINGS].includes(event.readUInt32LE(8)) && scale.refresh();
  });
  const selection = await intern(connection, `_XSETTINGS_S${screen.number}`);
  await followSelectionOwner(connection, screen.root, selection, (owner) => {
    daemon = owner;
    if (owner !== NONE) watch(owner);
    void scale.refresh();
  });
  await scale.pending;
}

function scaleOf(settingBytes: Buffer | undefined, resources: Buffer | undefined): number {
  const settings = settingBytes && parseIntegerSettings(settingBytes);
  const resource = Number(/^Xft\.dpi[ \t]*:[ \t]*([\d.]+)/m.exec(resources?.toString('latin1') ?? '')?.[1]);
  // A setting of -1 means "the default".
  const dpi = [(settings?.get('Xft/DPI') ?? 0) / XSETTINGS_DPI_UNIT, resource].find((value) => value > 0);
  const scale = (dpi ?? DPI_AT_SCALE_1) / DPI_AT_SCALE_1;
  // Some desktops multiply the DPI by this factor as well, and some do not.
  const factor = settings?.get('Gdk/WindowScalingFactor') ?? 1;
  return factor > 1 ? Math.max(factor, scale) : scale;
}
