import { createRequire } from 'node:module';
import { BusInterface } from '../../core/dbus/interface.js';
import type { Registry } from './registry.js';
import type { Target } from './target.js';

/** Orca has no script of this name, so it reads us with its default one. */
export const TOOLKIT_NAME = 'Mullion';

export const application = new BusInterface<Target>('org.a11y.atspi.Application')
  .property('ToolkitName', 's', () => TOOLKIT_NAME)
  .property('Version', 's', toolkitVersion)
  .property('ToolkitVersion', 's', toolkitVersion)
  .property('AtspiVersion', 's', () => '2.1')
  .property('Id', 'i', ({ app }) => app.registry.applicationId)
  .method('GetLocale', 'u', 's', () => [currentLocale()])
  // No address tells a client to stay on the bus instead of opening a socket to us.
  .method('GetApplicationBusAddress', '', 's', () => ['']);

/** The interface as the registry sees it. */
export const registration = new BusInterface<Registry>(application.name).property(
  'Id',
  'i',
  (registry) => registry.applicationId,
  (registry, id) => (registry.applicationId = id),
);

export function currentLocale(): string {
  return process.env.LC_ALL || process.env.LC_MESSAGES || process.env.LANG || 'C';
}

function toolkitVersion(): string {
  return (createRequire(import.meta.url)('mullion/package.json') as { version: string }).version;
}
