import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';

export type Environment = Readonly<Record<string, string | undefined>>;

/** The desktop environment, as the session's variables name it. */
export type DesktopKind = 'gnome' | 'kde' | 'xfce' | 'cinnamon' | 'mate' | 'lxqt' | 'other';

/** What confines the app. Inside one, services go through the portals. */
export type Sandbox = 'flatpak' | 'snap';

const KINDS = new Map<string, DesktopKind>([
  ['gnome', 'gnome'],
  ['unity', 'gnome'],
  ['budgie', 'gnome'],
  ['pantheon', 'gnome'],
  ['kde', 'kde'],
  ['plasma', 'kde'],
  ['plasmawayland', 'kde'],
  ['xfce', 'xfce'],
  ['x-cinnamon', 'cinnamon'],
  ['cinnamon', 'cinnamon'],
  ['mate', 'mate'],
  ['lxqt', 'lxqt'],
]);

export function desktopNames(env: Environment): string[] {
  return (env.XDG_CURRENT_DESKTOP || env.XDG_SESSION_DESKTOP || env.DESKTOP_SESSION || '').split(':').filter(Boolean);
}

export function desktopKind(env: Environment): DesktopKind {
  return desktopNames(env).flatMap((name) => KINDS.get(name.toLowerCase()) ?? [])[0] ?? 'other';
}

export function detectSandbox(env: Environment): Sandbox | undefined {
  if (env.FLATPAK_ID || env.container === 'flatpak' || existsSync('/.flatpak-info')) return 'flatpak';
  return env.SNAP && env.SNAP_NAME ? 'snap' : undefined;
}

const BASE_FOLDERS = {
  config: ['XDG_CONFIG_HOME', '.config'],
  data: ['XDG_DATA_HOME', '.local/share'],
  state: ['XDG_STATE_HOME', '.local/state'],
  cache: ['XDG_CACHE_HOME', '.cache'],
} as const;

export function homeFolder(env: Environment): string {
  return absolute(env.HOME) ?? homedir();
}

export function baseFolder(env: Environment, kind: keyof typeof BASE_FOLDERS): string {
  const [variable, underHome] = BASE_FOLDERS[kind];
  return absolute(env[variable]) ?? join(homeFolder(env), underHome);
}

/** The user's folder, then the system's. */
export function searchFolders(env: Environment, kind: 'config' | 'data'): string[] {
  const list =
    kind === 'config' ? env.XDG_CONFIG_DIRS || '/etc/xdg' : env.XDG_DATA_DIRS || '/usr/local/share:/usr/share';
  return [baseFolder(env, kind), ...list.split(':').filter(absolute)];
}

/** The base directory specification has a relative path ignored. */
export function absolute(path: string | undefined): string | undefined {
  return path && isAbsolute(path) ? path : undefined;
}
