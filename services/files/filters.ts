import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Environment, searchFolders } from '../environment.js';
import { demand, demandList, demandName, isRecordList } from '../validate.js';
import type { FileFilter } from './contract.js';

export function demandFilters(filters: readonly FileFilter[]): void {
  demand(isRecordList(filters), 'The option "filters" takes an array of objects.');
  for (const { name, extensions = [], mimeTypes = [] } of filters) {
    demandName(name, "A filter's name");
    demandList(extensions, '"extensions"');
    demandList(mimeTypes, '"mimeTypes"');
    demand(extensions.length + mimeTypes.length > 0, `The filter "${name}" needs "extensions" or "mimeTypes".`);
    for (const extension of extensions) {
      const isValid = /^(\*|[^\s/\\*?[\]()|;]+)$/.test(bare(extension));
      demand(isValid, `"${extension}" is not an extension. Write it as "png" or "tar.gz".`);
    }
    for (const type of mimeTypes) {
      demand(/^[\w.+-]+\/([\w.+-]+|\*)$/.test(type), `"${type}" is not a MIME type, such as "image/png" or "image/*".`);
    }
  }
}

export function extensionPatterns({ extensions = [] }: FileFilter): string[] {
  return extensions.map(bare).map((extension) => (extension === '*' ? '*' : `*.${extension}`));
}

/** For helper programs, which take no MIME types: the shared MIME database gives the patterns of each. */
export async function allPatterns(filter: FileFilter, env: Environment): Promise<string[]> {
  const patterns = new Set(extensionPatterns(filter));
  if (!filter.mimeTypes?.length) return [...patterns];
  const table = async (name: string, separator: string): Promise<string[][]> => {
    const paths = searchFolders(env, 'data').map((folder) => join(folder, 'mime', name));
    const texts = await Promise.all(paths.map((path) => readFile(path, 'utf8').catch(() => '')));
    return texts.flatMap((text) => text.match(/^[^#\n].*/gm) ?? []).map((line) => line.split(separator));
  };
  const [aliases, parents, globs] = await Promise.all([
    table('aliases', ' '),
    table('subclasses', ' '),
    table('globs2', ':'),
  ]);
  const wanted = new Set(filter.mimeTypes.map((type) => aliases.find(([alias]) => alias === type)?.[1] ?? type));
  const isWanted = (type = ''): boolean => wanted.has(type) || wanted.has(type.replace(/\/.*/, '/*'));
  for (let size = 0; size !== wanted.size;) {
    size = wanted.size;
    for (const [type = '', parent] of parents) if (isWanted(parent)) wanted.add(type);
  }
  for (const [, type, glob = ''] of globs) {
    if (isWanted(type) && /^[\w*.+~-]+$/.test(glob)) patterns.add(glob);
  }
  // A type that the database lacks must not leave the user with nothing to choose.
  return patterns.size > 0 ? [...patterns] : ['*'];
}

/** GTK matches by case, so `*.png` is joined by `*.[pP][nN][gG]`. Qt names a saved file by the first pattern. */
export function inAnyCase(patterns: readonly string[]): string[] {
  return [...new Set([...patterns, ...patterns.map(anyCase)])];
}

function bare(extension: string): string {
  return extension.replace(/^\*?\./, '');
}

function anyCase(text: string): string {
  return text.replace(/\p{L}/gu, (letter) => {
    const cases = new Set(
      [letter.toLowerCase(), letter.toUpperCase(), letter].filter((each) => [...each].length === 1),
    );
    return cases.size > 1 ? `[${[...cases].join('')}]` : letter;
  });
}
