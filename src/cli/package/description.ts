/** Reads what is to be packaged from the app's package.json. */
import { existsSync, readFileSync } from 'node:fs';
import { join, normalize, resolve } from 'node:path';
import { messageOf, MullionError } from '../../../core/errors.js';
import { isRecord } from '../../../services/validate.js';
import { isOneLine, isPackageId, isSlug, slugOf } from '../names.js';
import { ownFolder } from '../own-package.js';

export interface AppDescription {
  readonly folder: string;
  readonly id: string;
  readonly name: string;
  /** The name of the command, and of the package. */
  readonly command: string;
  readonly version: string;
  readonly summary: string;
  /** Paragraphs, each on one line. */
  readonly about: readonly string[];
  /** The script that starts the app, from its folder. */
  readonly entry: string;
  readonly icon: string;
  readonly categories: readonly string[];
  readonly keywords: readonly string[];
  readonly mimeTypes: readonly string[];
  readonly license: string;
  readonly author: string | undefined;
  readonly email: string | undefined;
  readonly homepage: string | undefined;
}

type Fields = Record<string, unknown>;

const OPTIONS = ['id', 'name', 'command', 'about', 'entry', 'icon', 'categories', 'keywords', 'mimeTypes'];
// prettier-ignore
const MAIN_CATEGORIES = [
  'AudioVideo', 'Development', 'Education', 'Game', 'Graphics', 'Network', 'Office', 'Science', 'Settings', 'System', 'Utility',
];

export function readManifest(folder: string): Fields {
  const path = join(folder, 'package.json');
  try {
    const manifest: unknown = JSON.parse(readFileSync(path, 'utf8').replace(/^\uFEFF/, ''));
    if (isRecord(manifest)) return manifest;
    throw new Error('it is not an object');
  } catch (cause) {
    throw new MullionError('invalid-argument', `Cannot read ${path}: ${messageOf(cause)}`, { cause });
  }
}

export function describeApp(folder: string): AppDescription {
  const manifest = readManifest(folder);
  const own = manifest.mullion;
  if (!isRecord(own)) refuse('mullion', 'an object such as { "id": "org.example.Hello", "name": "Hello" }', own);
  const unknown = Object.keys(own).find((key) => !OPTIONS.includes(key));
  if (unknown) refuse('mullion', `an object with keys from ${OPTIONS.join(', ')}`, unknown);

  const npmName = text('name', manifest.name);
  const summary = text('description', manifest.description);
  const categories = list('mullion.categories', own.categories ?? ['Utility'], 'a name', (each) =>
    /^[A-Z\d][\w-]*$/.test(each),
  );
  if (!categories.some((each) => MAIN_CATEGORIES.includes(each))) {
    refuse('mullion.categories', `a list with one of ${MAIN_CATEGORIES.join(', ')}`, categories);
  }
  const commandRule = 'from 2 to 40 lower-case letters, digits and single hyphens';
  const hasLicense = manifest.license !== undefined && !/^(UNLICENSED|SEE )/.test(String(manifest.license));
  const inFolder = (path: string): boolean => !/^(\.\.)?\//.test(normalize(path)) && existsSync(join(folder, path));
  return {
    folder,
    id: text(
      'mullion.id',
      own.id,
      'a reversed domain name of three or more parts, such as "org.example.Hello"',
      isPackageId,
    ),
    name: text('mullion.name', own.name ?? npmName),
    command: text('mullion.command', own.command ?? slugOf(npmName.replace(/^@.*\//, '')), commandRule, isSlug),
    version: text('version', manifest.version, 'such as "1.2.3" or "1.2.3-beta.1"', (each) =>
      /^\d+\.\d+\.\d+(-[a-z\d]+(\.[a-z\d]+)*)?$/i.test(each),
    ),
    summary,
    about: list('mullion.about', typeof own.about === 'string' ? [own.about] : (own.about ?? [summary])),
    entry: normalize(
      text(
        own.entry ? 'mullion.entry' : 'main',
        own.entry ?? manifest.main ?? 'index.js',
        "a built script in the app's folder",
        inFolder,
      ),
    ),
    icon:
      own.icon === undefined
        ? join(ownFolder(), 'assets/app-icon.svg')
        : resolve(
            folder,
            text(
              'mullion.icon',
              own.icon,
              'an SVG or PNG file',
              (path) => /\.(svgz?|png)$/i.test(path) && existsSync(resolve(folder, path)),
            ),
          ),
    categories,
    // GLib splits keywords even at an escaped semicolon.
    keywords: list('mullion.keywords', own.keywords ?? [], 'a word with no semicolon', (each) => !each.includes(';')),
    mimeTypes: list('mullion.mimeTypes', own.mimeTypes ?? [], 'such as "text/plain"', (each) =>
      /^[a-z][\w.+-]*\/[\w.+-]+$/i.test(each),
    ),
    license: hasLicense
      ? text('license', manifest.license, 'an SPDX expression', (each) => /^[\w.+() -]+$/.test(each))
      : 'LicenseRef-proprietary',
    ...authorOf(manifest.author),
    homepage:
      manifest.homepage === undefined
        ? undefined
        : new URL(
            text(
              'homepage',
              manifest.homepage,
              'an http or https URL',
              (each) => /^https?:/.test(each) && URL.canParse(each),
            ),
          ).href,
  };
}

/** npm takes an object, or "Name <email> (url)". */
function authorOf(given: unknown): Pick<AppDescription, 'author' | 'email'> {
  if (given === undefined || given === '') return { author: undefined, email: undefined };
  const [, name, email] = isRecord(given)
    ? [0, given.name, given.email]
    : (/^(.*?)\s*(?:<([^<>]*)>)?\s*(?:\(\w+:[^()]*\))?$/.exec(text('author', given)) ?? []);
  return {
    author: name ? text('author.name', name) : undefined,
    email: email
      ? text('author.email', email, 'an email address', (each) => /^[^\s<>@]+@[^\s<>@]+$/.test(each))
      : undefined,
  };
}

function text(field: string, value: unknown, rule = 'one line of text', passes?: (value: string) => boolean): string {
  return typeof value === 'string' && isOneLine(value) && (passes?.(value) ?? true)
    ? value.trim()
    : refuse(field, rule, value);
}

function list(field: string, value: unknown, rule?: string, passes?: (value: string) => boolean): string[] {
  if (!Array.isArray(value)) refuse(field, 'an array of strings', value);
  return value.map((each, index) => text(`${field}[${index}]`, each, rule, passes));
}

function refuse(field: string, rule: string, value: unknown): never {
  const found = value === undefined ? 'It is missing.' : `Found ${JSON.stringify(value)}.`;
  throw new MullionError('invalid-argument', `In package.json, "${field}" must be ${rule}. ${found}`);
}
