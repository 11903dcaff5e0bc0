import { resolve } from 'node:path';
import { demand, oneOf } from '../views/base/props.js';

/** What images an app may load. */
export interface AssetPolicy {
  /** The folders that files may come from, once symbolic links are resolved. Default: anywhere. */
  readonly roots?: readonly string[];
  /** With false, a file is refused if it is a symbolic link, or there is one between it and its root. Default: true. */
  readonly followSymlinks?: boolean;
  /** What a file's name may end in. `'.'` is no extension, and `'*'` any. Default: those of the image formats, or none. */
  readonly extensions?: readonly string[];
  /** Whether `http:` and `https:` addresses load, or the origins that do, redirects included. Default: true. */
  readonly remote?: boolean | readonly string[];
  /** The size of an encoded image. Default: 25,000,000. */
  readonly maxBytes?: number;
  /** Its width times its height. Default: 64,000,000. */
  readonly maxPixels?: number;
  /** The memory for images that were shown and may be again. Default: 64,000,000. */
  readonly cacheBytes?: number;
}

type CompletePolicy = Required<Omit<AssetPolicy, 'roots'>> & Pick<AssetPolicy, 'roots'>;

export interface AssetRules extends CompletePolicy {
  /** Where the proxy variables are. */
  readonly env: NodeJS.ProcessEnv;
}

const DEFAULT_RULES: CompletePolicy = {
  roots: undefined,
  followSymlinks: true,
  extensions: ['.png', '.apng', '.jpg', '.jpeg', '.jpe', '.jfif', '.pjpeg', '.webp', '.gif', '.svg', '.svgz', '.'],
  remote: true,
  maxBytes: 25_000_000,
  maxPixels: 64_000_000,
  cacheBytes: 64_000_000,
};

/** Each result has a cache of its own, so nothing that one policy let in is shown under another. */
export function assetRules(policy: AssetPolicy = {}, env = process.env): AssetRules {
  demand(typeof policy === 'object' && policy, 'assets must be a policy, such as { roots }', policy);
  // A misspelt rule would otherwise allow what it was meant to forbid.
  for (const key of Object.keys(policy)) oneOf(key, Object.keys(DEFAULT_RULES), 'A rule of assets');
  const given = Object.entries(policy).filter(([, value]) => value !== undefined);
  const rules: AssetRules = { ...DEFAULT_RULES, ...Object.fromEntries(given), env };
  const { roots, followSymlinks, extensions, remote } = rules;

  demand(typeof followSymlinks === 'boolean', 'assets.followSymlinks must be true or false', followSymlinks);
  for (const key of ['maxBytes', 'maxPixels', 'cacheBytes'] as const) {
    demand(typeof rules[key] === 'number' && rules[key] >= 0, `assets.${key} must be 0 or more`, rules[key]);
  }
  return {
    ...rules,
    roots: roots === undefined ? undefined : strings(roots, 'roots').map((root) => resolve(root)),
    extensions: strings(extensions, 'extensions').map(dotted),
    remote: typeof remote === 'boolean' ? remote : strings(remote, 'remote').map(originOf),
  };
}

function strings(list: readonly string[], rule: string): readonly string[] {
  const valid = Array.isArray(list) && list.every((item) => typeof item === 'string' && item);
  demand(valid, `assets.${rule} must be a list of strings`, list);
  return list;
}

function dotted(ending: string): string {
  return ending === '*' ? ending : ending.toLowerCase().replace(/^\.?/, '.');
}

function originOf(address: string): string {
  const url = /^https?:/i.test(address) && URL.canParse(address) ? new URL(address) : undefined;
  const rule = 'assets.remote takes origins, such as "https://example.org"';
  demand(url && url.href === `${url.origin}/`, rule, address);
  return url.origin;
}
