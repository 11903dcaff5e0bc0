import type { PhysicalRect } from '../../core/geometry.js';
import type { Connection } from './protocol/connection.js';
import { EventCode } from './protocol/constants.js';
import { findExtension } from './protocol/extension.js';
import { getAtomName } from './protocol/requests.js';
import type { Screen } from './protocol/setup.js';
import { pack, request, words } from './protocol/wire.js';
import { Refresher } from './refresher.js';

// From the RandR protocol.
const QUERY_VERSION = 0;
const SELECT_INPUT = 4;
const GET_MONITORS = 42;
const SCREEN_CRTC_AND_OUTPUT_CHANGES = 0b111;

export interface PhysicalMonitor {
  readonly name: string;
  readonly bounds: PhysicalRect;
  readonly primary: boolean;
}

/** Reports the monitors, now and after each change. Without RandR 1.5, the screen is the only one. */
export async function followMonitors(
  connection: Connection,
  screen: Screen,
  onMonitors: (monitors: readonly PhysicalMonitor[]) => void,
): Promise<void> {
  const randr = await findExtension(connection, 'RANDR');
  const version = randr && (await connection.ask(request(randr.opcode, QUERY_VERSION, words(1, 5))));
  const recent = randr && version && version.readUInt32LE(12) >= 5;
  let { size } = screen;
  const monitors = new Refresher(
    async () => (recent ? readMonitors(connection, randr.opcode, screen.root) : []),
    (found) =>
      onMonitors(found.length > 0 ? found : [{ name: 'screen', bounds: { x: 0, y: 0, ...size }, primary: true }]),
  );
  if (recent) {
    connection.send(request(randr.opcode, SELECT_INPUT, pack('42', screen.root, SCREEN_CRTC_AND_OUTPUT_CHANGES)));
    for (const code of [randr.firstEvent, randr.firstEvent + 1]) connection.on(code, () => monitors.refresh());
  }
  // This is also the only sign that a monitor was defined by hand.
  connection.on(EventCode.configure, (event) => {
    if (event.readUInt32LE(8) !== screen.root) return;
    size = { width: event.readUInt16LE(20), height: event.readUInt16LE(22) };
    void monitors.refresh();
  });
  await monitors.refresh();
}

async function readMonitors(connection: Connection, opcode: number, root: number): Promise<PhysicalMonitor[]> {
  const activeOnly = 1;
  const reply = await connection.ask(request(opcode, GET_MONITORS, words(root, activeOnly)));
  const describe = async (info: Buffer): Promise<PhysicalMonitor> => {
    const name = await connection.ask(getAtomName(info.readUInt32LE(0)));
    const [x, y, width, height] = [
      info.readInt16LE(8),
      info.readInt16LE(10),
      info.readUInt16LE(12),
      info.readUInt16LE(14),
    ];
    return {
      name: name?.toString('utf8', 32, 32 + name.readUInt16LE(8)) ?? '',
      bounds: { x, y, width, height },
      primary: info[4] !== 0,
    };
  };
  const monitors: Promise<PhysicalMonitor>[] = [];
  for (let at = 32; reply && at < reply.length; at += 24 + 4 * reply.readUInt16LE(at + 6)) {
    monitors.push(describe(reply.subarray(at)));
  }
  return Promise.all(monitors);
}
