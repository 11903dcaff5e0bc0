import type { Reference } from '../../../a11y/atspi/references.js';
import { DAEMON } from '../../../core/dbus/channel.js';
import { BusConnection } from '../../../core/dbus/connection.js';
import { BusError } from '../../../core/dbus/errors.js';
import { type Values, variant } from '../../../core/dbus/signature.js';

const LAUNCHER = { destination: 'org.a11y.Bus', path: '/org/a11y/bus' };
const PROPERTIES = 'org.freedesktop.DBus.Properties';
const DESKTOP: Reference = ['org.a11y.atspi.Registry', '/org/a11y/atspi/accessible/root'];
/** A program that is busy for longer is asked again, for as long as the wait lasts. */
const CALL_TIMEOUT = 5000;

/** A client of the accessibility bus, as assistive technology is. */
export class AtspiClient {
  readonly bus: BusConnection;

  /** Switches accessibility on, which is what makes programs join the bus. */
  static async connect(sessionAddress: string): Promise<AtspiClient> {
    // Nothing is exported, and no listener throws.
    const options = { onError: (): void => {} };
    const session = await BusConnection.open(sessionAddress, options);
    let client: AtspiClient | undefined;
    try {
      const [address] = await session.call({
        ...LAUNCHER,
        interface: 'org.a11y.Bus',
        member: 'GetAddress',
        returns: 's',
      });
      client = new AtspiClient(await BusConnection.open(address, options));
      // From at-spi2-core 2.61, the launcher switches accessibility off when the last listener goes. So stay one.
      await client.#listenFor('Object:StateChanged:Defunct', '');
      const enable = { ...LAUNCHER, interface: PROPERTIES, member: 'Set' };
      await session.call({ ...enable, signature: 'ssv', body: ['org.a11y.Status', 'IsEnabled', variant('b', true)] });
      return client;
    } catch (error) {
      client?.close();
      throw error;
    } finally {
      session.close();
    }
  }

  private constructor(bus: BusConnection) {
    this.bus = bus;
  }

  get closed(): Promise<unknown> {
    return this.bus.closed;
  }

  /** `member` is such as `Text.GetText`. */
  call<Out extends string, In extends string = ''>(
    [destination, path]: Readonly<Reference>,
    member: string,
    returns: Out,
    signature?: In,
    body?: Values<In>,
  ): Promise<Values<Out>> {
    const [owner, name = ''] = member.split('.');
    const method = { interface: `org.a11y.atspi.${owner}`, member: name };
    return this.bus.call({ destination, path, ...method, signature, body, returns, timeout: CALL_TIMEOUT });
  }

  /** `property` is such as `Accessible.Name`. */
  async get([destination, path]: Readonly<Reference>, property: string): Promise<unknown> {
    const [owner, name = ''] = property.split('.');
    const call = { destination, path, interface: PROPERTIES, member: 'Get', timeout: CALL_TIMEOUT };
    const [{ value }] = await this.bus.call({
      ...call,
      signature: 'ss',
      body: [`org.a11y.atspi.${owner}`, name],
      returns: 'v',
    });
    return value;
  }

  async applications(): Promise<readonly Reference[]> {
    return (await this.call(DESKTOP, 'Accessible.GetChildren', 'a(so)'))[0];
  }

  async toolkitVersionOf(application: Readonly<Reference>): Promise<string> {
    return String(await optional(this.get(application, 'Application.Version'), ''));
  }

  async pidOf([name]: Readonly<Reference>): Promise<number> {
    return (
      await this.bus.call({
        ...DAEMON,
        member: 'GetConnectionUnixProcessID',
        signature: 's',
        body: [name],
        returns: 'u',
      })
    )[0];
  }

  /** Tells `listener` of each object of an application that gains or loses the focus. */
  async watchFocus([sender]: Readonly<Reference>, listener: (path: string, focused: boolean) => void): Promise<void> {
    const match = { sender, interface: 'org.a11y.atspi.Event.Object', member: 'StateChanged', arg0: 'focused' };
    await this.bus.subscribe<string>(match, ([, on], path) => listener(path, on === 1));
    // GTK sends no event at all while the registry knows of no listener.
    await this.#listenFor('Object:StateChanged:Focused', sender);
  }

  close(): void {
    this.bus.close();
  }

  /** `sender` is the application's name on the bus, or empty for all. */
  async #listenFor(event: string, sender: string): Promise<void> {
    const registry: Reference = [DESKTOP[0], '/org/a11y/atspi/registry'];
    await this.call(registry, 'Registry.RegisterEvent', '', 'sass', [event, [], sender]);
  }
}

/** For what some toolkits answer with an error, or in an older form. */
export function optional<T>(answer: Promise<T>, fallback: NoInfer<T>): Promise<T> {
  return answer.catch((error: { code?: string }) => {
    if (error instanceof BusError || error.code === 'protocol') return fallback;
    throw error;
  });
}
