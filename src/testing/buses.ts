import { messageOf, MullionError } from '../../core/errors.js';
import { findProgram, missingProgram } from './processes/find-program.js';
import type { Session } from './processes/session.js';

const REGISTRY_FOLDERS = '/usr/libexec:/usr/lib:/usr/lib/at-spi2-core:/usr/libexec/at-spi2';

export interface BusProcesses {
  readonly 'session-bus': number;
  readonly 'accessibility-bus': number;
}

/** Starts the session bus, the accessibility bus and its registry. Call it once the display is in the environment. */
export async function startBuses(session: Session): Promise<BusProcesses> {
  const address = session.env.DBUS_SESSION_BUS_ADDRESS ?? '';
  // Under a systemd user unit the launcher may prefer dbus-broker, which could not restart the registry here.
  const env = { ATSPI_DBUS_IMPLEMENTATION: 'dbus-daemon' };
  const args = ['--session', '--nofork', '--print-address', `--address=${address}`];
  const daemon = await session.launch('dbus-daemon', args, { env });
  await daemon.waitForOutput('guid=');

  const call = async (bus: string, name: string, ...message: string[]): Promise<string> =>
    (await session.run('dbus-send', [`--bus=${bus}`, '--print-reply=literal', `--dest=${name}`, ...message])).trim();

  // This starts the launcher by activation, as on a real desktop, wherever the distribution keeps it.
  const accessibility = await call(address, 'org.a11y.Bus', '/org/a11y/bus', 'org.a11y.Bus.GetAddress').catch(
    (error: unknown) => {
      throw /ServiceUnknown|ExecFailed/.test(messageOf(error))
        ? missingProgram('at-spi-bus-launcher', 'at-spi2-core')
        : error;
    },
  );
  // Not by activation: a launcher before 2.54 cannot be kept from dbus-broker, which leaves that to systemd.
  const registry = await session.launch(findProgram('at-spi2-registryd', REGISTRY_FOLDERS), []);
  await registry.waitForOutput('org.a11y.atspi.Registry');

  const bus = 'org.freedesktop.DBus';
  const reply = await call(accessibility, bus, '/', `${bus}.GetConnectionUnixProcessID`, `string:${bus}`);
  const pid = Number(/^uint32 (\d+)$/.exec(reply)?.[1]);
  if (!pid) throw new MullionError('protocol', `The accessibility bus gave "${reply}" as its process id.`);
  return { 'session-bus': daemon.pid, 'accessibility-bus': pid };
}
