import { join } from 'node:path';
import { baseFolder, desktopKind, type Environment, searchFolders } from '../environment.js';
import { decodeText } from '../storage/text.js';
import type { Look } from './contract.js';
import { hexColor, lookOfTheme, mergeLooks, negate, parseBoolean, parsePangoFont, parseQtFont } from './look.js';
import type { ReadFile } from './settings-files.js';

type GetEntry = (group: string, key: string) => string | undefined;

export function kdeLook(get: GetEntry): Look {
  const color = (group: string, key: string): string | undefined => {
    const text = get(group, key) ?? '';
    return /^#[\da-f]{6}$/i.test(text) ? text.toLowerCase() : hexColor(text.split(',').slice(0, 3).map(Number), 255);
  };
  const background = color('Colors:Window', 'BackgroundNormal');
  const speed = Number.parseFloat(get('KDE', 'AnimationDurationFactor') ?? '');
  const stated: Look = {
    dark: background === undefined ? undefined : isDark(background),
    accent: color('General', 'AccentColor') ?? color('Colors:Selection', 'BackgroundNormal'),
    reducedMotion: Number.isNaN(speed) ? undefined : speed === 0,
    font: parseQtFont(get('General', 'font')),
  };
  return mergeLooks([stated, lookOfTheme(get('General', 'ColorScheme'))]);
}

export function readKde(env: Environment, read: ReadFile): Look {
  const paths = ownSearchFolders(env, 'kde').map((folder) => join(folder, 'kdeglobals'));
  // Plasma keeps what a global theme has set here.
  paths.splice(1, 0, join(baseFolder(env, 'config'), 'kdedefaults/kdeglobals'));
  return kdeLook(readKeyFiles(paths, read));
}

export function readXfce(env: Environment, read: ReadFile): Look {
  const files = ownSearchFolders(env, 'xfce').map((folder) =>
    parseXfconf(textOf(read(join(folder, 'xfce4/xfconf/xfce-perchannel-xml/xsettings.xml')))),
  );
  const get = (name: string): string | undefined => files.flatMap((file) => file.get(name) ?? [])[0];
  return {
    ...lookOfTheme(get('Net/ThemeName')),
    reducedMotion: negate(parseBoolean(get('Gtk/EnableAnimations'))),
    font: parsePangoFont(get('Gtk/FontName')),
  };
}

export function readGtk(env: Environment, read: ReadFile): Look {
  const paths = searchFolders(env, 'config').flatMap((folder) =>
    ['gtk-4.0', 'gtk-3.0'].map((version) => join(folder, version, 'settings.ini')),
  );
  const entries = readKeyFiles(paths, read);
  const get = (name: string): string | undefined => entries('Settings', `gtk-${name}`)?.replace(/^"(.*)"$/, '$1');
  const stated: Look = {
    dark: parseBoolean(get('application-prefer-dark-theme')) || undefined,
    reducedMotion: negate(parseBoolean(get('enable-animations'))),
    font: parsePangoFont(get('font-name')),
  };
  return mergeLooks([lookOfTheme(env.GTK_THEME), stated, lookOfTheme(get('theme-name'))]);
}

/** A desktop's system-wide defaults say nothing about a user who runs another desktop. */
function ownSearchFolders(env: Environment, desktop: string): string[] {
  return searchFolders(env, 'config').slice(0, desktopKind(env) === desktop ? undefined : 1);
}

function isDark(color: string): boolean {
  const [red = 0, green = 0, blue = 0] = Buffer.from(color.slice(1), 'hex');
  return 0.299 * red + 0.587 * green + 0.114 * blue < 128;
}

function textOf(bytes: Buffer = Buffer.alloc(0)): string {
  try {
    return decodeText(bytes);
  } catch {
    // One stray byte in a comment should not cost the user their theme.
    return bytes.toString();
  }
}

/** An earlier file wins. */
function readKeyFiles(paths: readonly string[], read: ReadFile): GetEntry {
  const entries = new Map<string, string>();
  for (const path of paths.toReversed()) {
    let group = '';
    for (const line of textOf(read(path)).split(/[\r\n]+/)) {
      // KDE marks groups and keys with flags, such as [$i].
      const text = line.trim().replace(/\[\$\w+\]/, '');
      const equals = text.indexOf('=');
      if (text.startsWith('[')) group = text.slice(1, -1);
      else if (equals > 0) entries.set(`${group}\n${text.slice(0, equals).trim()}`, text.slice(equals + 1).trim());
    }
  }
  return (group, key) => entries.get(`${group}\n${key}`);
}

const ENTITIES: Partial<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** xfconf writes nothing but nested `property` elements. Gives their values by path, such as `Net/ThemeName`. */
function parseXfconf(xml: string): Map<string, string> {
  const values = new Map<string, string>();
  const open: string[] = [];
  for (const [tag] of xml.replace(/<!--.*?-->/gs, '').matchAll(/<\/?property\b[^>]*>/g)) {
    if (tag.startsWith('</')) {
      open.pop();
      continue;
    }
    const attribute = (name: string): string | undefined =>
      new RegExp(`\\s${name}\\s*=\\s*(["'])(.*?)\\1`)
        .exec(tag)?.[2]
        ?.replace(/&(\w+);/g, (whole, entity: string) => ENTITIES[entity] ?? whole);
    open.push(attribute('name') ?? '');
    const value = attribute('value');
    if (value !== undefined) values.set(open.join('/'), value);
    if (tag.endsWith('/>')) open.pop();
  }
  return values;
}
