import type { BusConnection } from '../../core/dbus/connection.js';
import { BusInterface } from '../../core/dbus/interface.js';
import { busObject } from '../../core/dbus/objects.js';
import { variant, type Variant } from '../../core/dbus/signature.js';
import { MullionError } from '../../core/errors.js';
import { untilAborted } from '../calls.js';
import type { Context } from '../context.js';
import { isAbsent } from '../fallback.js';
import { isLocalUri, pathOfUri } from '../file-uri.js';
import { dictionary, type Dictionary, pathVariant } from '../portal/request.js';
import { demand, demandOptions, demandText } from '../validate.js';
import type { Activation, InstanceOptions } from './contract.js';

/** The interface has no place for a command line, so it travels in the platform data. */
const ARGUMENTS = 'mullion-arguments';
const ATTEMPTS = 5;

type Activate = (data: Dictionary, given?: Partial<Activation>) => [];

const application = new BusInterface<Activate>('org.freedesktop.Application')
  .method('Activate', 'a{sv}', '', (activate, [data]) => activate(data))
  .method('Open', 'asa{sv}', '', (activate, [uris, data]) =>
    activate(data, { args: uris.map((uri) => (isLocalUri(uri) ? pathOfUri(uri) : uri)) }),
  )
  .method('ActivateAction', 'sava{sv}', '', (activate, [action, , data]) => activate(data, { action }));

export async function claimInstance(context: Context, options: InstanceOptions): Promise<boolean> {
  demandOptions(options, 'claimInstance');
  const { args = process.argv.slice(2), onActivate, signal } = options;
  demand(typeof onActivate === 'function', 'claimInstance needs a function "onActivate".');
  demand(Array.isArray(args), 'The option "args" takes an array of strings.');
  for (const argument of args) demandText(argument, 'An argument');

  const { id, env } = context;
  const bus = await context.reach(id, signal).catch((error: unknown) => {
    if (!isAbsent(error)) throw error;
  });
  if (!bus) return true;

  const path = `/${id.replaceAll('.', '/').replaceAll('-', '_')}`;
  const activate: Activate = (data, given) => {
    context.guard(() => onActivate({ ...readActivation(data), ...given }));
    return [];
  };
  const data = dictionary({
    [ARGUMENTS]: variant('as', args),
    cwd: workingFolder(),
    'activation-token': env.XDG_ACTIVATION_TOKEN && variant('s', env.XDG_ACTIVATION_TOKEN),
    'desktop-startup-id': env.DESKTOP_STARTUP_ID && variant('s', env.DESKTOP_STARTUP_ID),
  });
  // The object comes before the name, so that the first caller finds it.
  const serve = (on: BusConnection): (() => void) =>
    on.exportSubtree(path, (at) => (at === path ? busObject(activate, [application]) : undefined));
  const withdraw = serve(bus);
  let isFirst = false;
  try {
    for (let attempt = 1; !(isFirst = await untilAborted(bus.requestName(id), signal)); attempt++) {
      try {
        const target = { destination: id, path, interface: application.name, autoStart: false, signal };
        await bus.call({ ...target, member: 'Activate', signature: 'a{sv}', body: [data] });
        break;
      } catch (error) {
        // The other instance has just ended, so the name may be free.
        if (attempt === ATTEMPTS || !(error instanceof MullionError) || error.code !== 'unavailable') throw error;
      }
    }
    if (isFirst) context.afterRestarts(bus, (again) => (serve(again), again.requestName(id)));
    return isFirst;
  } finally {
    if (!isFirst) withdraw();
  }
}

/** There is none when it has been removed under the shell. */
function workingFolder(): Variant | undefined {
  try {
    return pathVariant(process.cwd());
  } catch {
    return undefined;
  }
}

function readActivation(data: Dictionary): Activation {
  const field = <T>(name: string, signature: string): T | undefined =>
    data[name]?.signature === signature ? (data[name].value as T) : undefined;
  const cwd = field<Uint8Array>('cwd', 'ay');
  return {
    args: field<string[]>(ARGUMENTS, 'as') ?? [],
    cwd: cwd && Buffer.from(cwd).toString().replace(/\0$/, ''),
    action: undefined,
    activationToken: field('activation-token', 's') ?? field('desktop-startup-id', 's'),
  };
}
