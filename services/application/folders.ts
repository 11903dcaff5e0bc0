import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { absolute, baseFolder, type Environment, homeFolder } from '../environment.js';
import type { Folders } from './contract.js';

export function findFolders(env: Environment, id: string): Folders {
  const home = homeFolder(env);
  const runtime = absolute(env.XDG_RUNTIME_DIR);
  const user = readUserFolders(join(baseFolder(env, 'config'), 'user-dirs.dirs'), home);
  return {
    home,
    config: join(baseFolder(env, 'config'), id),
    data: join(baseFolder(env, 'data'), id),
    state: join(baseFolder(env, 'state'), id),
    cache: join(baseFolder(env, 'cache'), id),
    runtime: runtime && join(runtime, id),
    desktop: user.get('DESKTOP'),
    documents: user.get('DOCUMENTS'),
    downloads: user.get('DOWNLOAD'),
    music: user.get('MUSIC'),
    pictures: user.get('PICTURES'),
    videos: user.get('VIDEOS'),
    templates: user.get('TEMPLATES'),
    publicShare: user.get('PUBLICSHARE'),
  };
}

/** Each line is `XDG_NAME_DIR="$HOME/path"` or has an absolute path. The home folder itself means none. */
function readUserFolders(file: string, home: string): Map<string, string | undefined> {
  let text: string;
  try {
    text = readFileSync(file, 'utf8');
  } catch {
    return new Map();
  }
  const lines = text.matchAll(/^\s*XDG_(\w+)_DIR\s*=\s*"(\$HOME)?((?:\/(?:[^"\\]|\\.)*)?)"/gm);
  return new Map(
    [...lines].map(([, name = '', underHome, escaped = '']) => {
      const path = (underHome ? home : '') + escaped.replace(/\\(.)/g, '$1');
      return [name, path && resolve(path) !== resolve(home) ? resolve(path) : undefined];
    }),
  );
}
