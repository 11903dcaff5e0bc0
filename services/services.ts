import type { Appearance } from './appearance/contract.js';
import { createAppearance } from './appearance/service.js';
import { Context } from './context.js';
import type { Environment } from './environment.js';
import type { Preferences } from './preferences/contract.js';
import { createPreferences } from './preferences/service.js';
import { demand, demandAppId, demandName, isRecord } from './validate.js';

/** The services that an app can replace. */
export interface ServiceSet {
  readonly appearance: Appearance;
  readonly preferences: Preferences;
}

export interface Services extends ServiceSet {
  /** Closes dialogs, drops the buses and stops following settings. Resolves once pending writes are on disk. */
  close(): Promise<void>;
}

export interface ServicesOptions {
  /** A reversed domain name, as in the app's `.desktop` file: `org.example.Hello`. */
  readonly id: string;
  /** The name that people see. Default: the last part of `id`. */
  readonly name?: string;
  /** Used in place of the desktop's own. */
  readonly overrides?: Partial<ServiceSet>;
  /** Receives what the app's handlers throw, and reports of damaged files. Default: prints to standard error. */
  readonly onError?: (error: unknown) => void;
  /** How long a daemon may take to answer, in milliseconds. A user may take any time. Default: 25,000. */
  readonly timeout?: number;
  /** Where the buses, folders and helper programs are found. Default: `process.env`. */
  readonly env?: Environment;
}

/** Opens nothing and loads nothing: each service does that on first use. */
export function createServices(options: ServicesOptions): Services {
  demand(isRecord(options as unknown), 'createServices takes options, such as { id: "org.example.Hello" }.');
  const { id, overrides = {}, onError = console.error, timeout = 25_000, env = process.env } = options;
  demandAppId(id);
  const name = options.name ?? id.slice(id.lastIndexOf('.') + 1);
  demandName(name, "The application's name");
  demand(timeout > 0 && timeout < 2 ** 31, `A timeout is a positive, finite number of milliseconds, not ${timeout}.`);
  const context = new Context({ id, name, env, timeout, onError });

  const factories: { [Name in keyof ServiceSet]: () => ServiceSet[Name] } = {
    appearance: () => createAppearance(context),
    preferences: () => createPreferences(context),
  };
  const names = Object.keys(factories) as (keyof ServiceSet)[];
  for (const key of Object.keys(overrides)) {
    demand(Object.hasOwn(factories, key), `There is no service "${key}" to override. Use: ${names.join(', ')}.`);
  }

  const services = { close: () => context.close() } as Services;
  for (const key of names) {
    let service: unknown = overrides[key];
    Object.defineProperty(services, key, { enumerable: true, get: () => (service ??= factories[key]()) });
  }
  return services;
}
