import type { Appearance } from './appearance/contract.js';
import { createAppearance } from './appearance/service.js';
import type { Application } from './application/contract.js';
import { createApplication } from './application/service.js';
import { type Bus, createBus } from './bus/bus.js';
import type { ParentWindow } from './calls.js';
import { Context, DEFAULT_TIMEOUT, lazyService } from './context.js';
import type { Environment } from './environment.js';
import type { Files } from './files/contract.js';
import type { CopyToClipboard, Launcher } from './launcher/contract.js';
import type { Notifications } from './notifications/contract.js';
import type { Preferences } from './preferences/contract.js';
import { createPreferences } from './preferences/service.js';
import { type Secrets, SECRETS_METHODS } from './secrets/contract.js';
import type { Tray } from './tray/contract.js';
import type { Updates } from './updates/contract.js';
import { demand, demandAppId, demandHandler, demandName, isRecord } from './validate.js';

/** The services that an app can replace. */
export interface ServiceSet {
  readonly appearance: Appearance;
  readonly application: Application;
  readonly files: Files;
  readonly launcher: Launcher;
  readonly notifications: Notifications;
  readonly preferences: Preferences;
  readonly secrets: Secrets;
  readonly tray: Tray;
  readonly updates: Updates;
}

/** The desktop's services for one app. Each connects on first use, and again after its daemon restarts. */
export interface Services extends ServiceSet {
  /** The connections that the services use, for services of the app's own. */
  readonly sessionBus: Bus;
  readonly systemBus: Bus;
  /** Closes dialogs, drops the buses and stops following settings. Resolves once pending writes are on disk. */
  close(): Promise<void>;
}

/** For `createServices`. The `id` scopes secrets, preferences and folders. */
export interface ServicesOptions {
  /** A reversed domain name, as in the app's `.desktop` file: `org.example.Hello`. */
  readonly id: string;
  /** The name that people see. Default: the last part of `id`. */
  readonly name?: string;
  /** Used in place of the desktop's own. */
  readonly overrides?: Partial<ServiceSet>;
  /** Receives what the app's handlers throw, and reports of damaged files. Default: prints to standard error. */
  readonly onError?: (error: unknown) => void;
  /** The parent of a dialog whose call names none. */
  readonly activeWindow?: () => ParentWindow | undefined;
  /** How sharing copies when it has no better way. Default: with wl-copy or xclip. */
  readonly copyToClipboard?: CopyToClipboard;
  /** How long a daemon may take to answer, in milliseconds. A user may take any time. Default: 25,000. */
  readonly timeout?: number;
  /** Where the buses, folders and helper programs are found. Default: `process.env`. */
  readonly env?: Environment;
  /** @internal The settings portal is asked only after this, where the settings files can be read. */
  readonly firstFrame?: Promise<void>;
}

/** Opens nothing and loads nothing: each service does that on first use. */
export function createServices(options: ServicesOptions): Services {
  demand(isRecord(options as unknown), 'createServices takes options, such as { id: "org.example.Hello" }.');
  const { id, overrides = {}, onError = console.error, timeout = DEFAULT_TIMEOUT, env = process.env } = options;
  demandAppId(id);
  const name = options.name ?? id.slice(id.lastIndexOf('.') + 1);
  demandName(name, "The application's name");
  demand(timeout > 0 && timeout < 2 ** 31, `A timeout is a positive, finite number of milliseconds, not ${timeout}.`);
  for (const key of ['onError', 'activeWindow', 'copyToClipboard'] as const) demandHandler(options[key], `"${key}"`);
  const context = new Context({ id, name, env, timeout, onError, activeWindow: options.activeWindow });

  const factories: { [Name in keyof ServiceSet]: () => ServiceSet[Name] } = {
    appearance: () => createAppearance(context, options.firstFrame),
    application: () => createApplication(context),
    files: () =>
      lazyService(context, { open: true, save: true, pickFolders: true }, async () =>
        (await import('./files/service.js')).createFiles(context),
      ),
    launcher: () =>
      lazyService(context, { open: true, showInFolder: true, composeEmail: true, share: true }, async () => {
        const fallback = { copy: options.copyToClipboard, notifications: () => services.notifications };
        return (await import('./launcher/service.js')).createLauncher(context, fallback);
      }),
    notifications: () =>
      lazyService(context, { show: true, capabilities: true }, async () =>
        (await import('./notifications/service.js')).createNotifications(context),
      ),
    preferences: () => createPreferences(context),
    secrets: () =>
      lazyService(context, SECRETS_METHODS, async () => (await import('./secrets/service.js')).createSecrets(context)),
    tray: () =>
      lazyService(context, { show: true }, async () => (await import('./tray/service.js')).createTray(context)),
    updates: () =>
      lazyService(context, { check: true }, async () => (await import('./updates/service.js')).createUpdates(context)),
  };
  const names = Object.keys(factories) as (keyof ServiceSet)[];
  for (const key of Object.keys(overrides)) {
    demand(Object.hasOwn(factories, key), `There is no service "${key}" to override. Use: ${names.join(', ')}.`);
  }

  const services = {
    sessionBus: createBus(context, 'session'),
    systemBus: createBus(context, 'system'),
    close: () => context.close(),
  } as Services;
  for (const key of names) {
    let service: unknown = overrides[key];
    Object.defineProperty(services, key, { enumerable: true, get: () => (service ??= factories[key]()) });
  }
  return services;
}
