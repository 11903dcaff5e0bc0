import { isAbsolute, join } from 'node:path';
import { baseFolder, desktopKind, type Environment, searchFolders } from '../environment.js';
import type { Look } from './contract.js';
import { GvdbTable } from './gvdb.js';
import { lookOfTheme, mergeLooks, negate, parsePangoFont } from './look.js';
import type { ReadFile } from './settings-files.js';

export type GetSetting = (schema: string, key: string) => unknown;

export const GNOME_INTERFACE = 'org.gnome.desktop.interface';
export const GNOME_ACCESSIBILITY = 'org.gnome.desktop.a11y.interface';

const OWN_INTERFACE = new Map([
  ['cinnamon', 'org.cinnamon.desktop.interface'],
  ['mate', 'org.mate.interface'],
]);
const UNUSUAL_PATHS = new Map([['org.mate.interface', '/org/mate/desktop/interface/']]);

const ACCENTS = new Map<unknown, string>(
  Object.entries({
    blue: '#3584e4',
    teal: '#2190a4',
    green: '#3a944a',
    yellow: '#c88800',
    orange: '#ed5b00',
    red: '#e62d42',
    pink: '#d56199',
    purple: '#9141ac',
    slate: '#6f8396',
  }),
);

const SCHEMES = new Map<unknown, boolean>([
  ['prefer-dark', true],
  ['prefer-light', false],
]);

export function gnomeLook(get: GetSetting, schema = GNOME_INTERFACE): Look {
  const scale = get(schema, 'text-scaling-factor');
  const stated: Look = {
    dark: SCHEMES.get(get(schema, 'color-scheme')),
    highContrast: get(GNOME_ACCESSIBILITY, 'high-contrast') === true || undefined,
    accent: ACCENTS.get(get(schema, 'accent-color')),
    reducedMotion: negate(get(schema, 'enable-animations')),
    font: parsePangoFont(get(schema, 'font-name')),
    textScale: typeof scale === 'number' && scale >= 0.25 && scale <= 10 ? scale : undefined,
  };
  return mergeLooks([stated, lookOfTheme(get(schema, 'gtk-theme'))]);
}

/** Reads dconf's files, as GSettings itself does. A schema's defaults count only on the desktop that it belongs to. */
export function readGSettings(env: Environment, read: ReadFile): Look {
  const databases = databasePaths(env, read).flatMap((path) => GvdbTable.open(read(path)) ?? []);
  const chosen: GetSetting = (schema, key) => {
    const path = (UNUSUAL_PATHS.get(schema) ?? `/${schema.replaceAll('.', '/')}/`) + key;
    // An administrator's lock hides the databases before its own.
    const locked = databases.findLastIndex((database) => database.table('.locks')?.value(path) !== undefined);
    return databases.slice(Math.max(locked, 0)).flatMap((database) => database.value(path) ?? [])[0];
  };
  const kind = desktopKind(env);
  const own = kind === 'gnome' ? GNOME_INTERFACE : OWN_INTERFACE.get(kind);
  if (!own) return gnomeLook(chosen);

  const folders = searchFolders(env, 'data').map((folder) => join(folder, 'glib-2.0/schemas'));
  const compiled = [...(env.GSETTINGS_SCHEMA_DIR?.split(':').filter(isAbsolute) ?? []), ...folders].flatMap(
    (folder) => GvdbTable.open(read(join(folder, 'gschemas.compiled'), { watch: false })) ?? [],
  );
  const effective: GetSetting = (schema, key) =>
    chosen(schema, key) ?? compiled.flatMap((file) => file.table(schema) ?? [])[0]?.value(key);
  return gnomeLook(effective, own);
}

function databasePaths(env: Environment, read: ReadFile): string[] {
  const name = env.DCONF_PROFILE || 'user';
  const folders = ['/etc', ...searchFolders(env, 'data').slice(1)];
  const candidates = isAbsolute(name) ? [name] : folders.map((folder) => join(folder, 'dconf/profile', name));
  const profile = candidates.flatMap((path) => read(path, { watch: false })?.toString() ?? [])[0] ?? 'user-db:user';
  return [...profile.matchAll(/^\s*(user|system|file)-db:([^#\s]+)/gm)].map(([, kind, database = '']) => {
    if (kind === 'file') return database;
    return join(kind === 'user' ? join(baseFolder(env, 'config'), 'dconf') : '/etc/dconf/db', database);
  });
}
