import { createHash } from 'node:crypto';
import { lstat, readFile } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { put, runTool } from '../../tools.js';
import { nativeVersion } from '../metadata.js';
import { normalise, pathsIn, sizeOf } from '../stage.js';
import { ARCHITECTURE, type Build, epochOf, linkTree, type Maker, NEEDED_LIBRARIES } from './build.js';

export const makeDeb: Maker = async (build) => {
  const { app, compression } = build;
  const root = join(build.scratch, 'deb');
  await linkTree(build, join(root, 'usr'));
  await put(join(root, 'DEBIAN/md5sums'), await checksums(root));
  await put(join(root, 'DEBIAN/control'), await control(build));
  await normalise(root, build.date);
  const name = `${app.command}_${nativeVersion(app)}_${ARCHITECTURE.debian}.deb`;
  const args = ['--root-owner-group', `-Z${compression}`, '-z6', '--build', root, join(build.products, name)];
  await runTool('dpkg-deb', args, { env: epochOf(build) });
  return name;
};

async function control({ app, prefix }: Build): Promise<string> {
  const fields = {
    Package: app.command,
    Version: nativeVersion(app),
    Architecture: ARCHITECTURE.debian,
    Maintainer: `${app.author ?? app.name}${app.email ? ` <${app.email}>` : ''}`,
    'Installed-Size': Math.ceil((await sizeOf(prefix)) / 1024),
    Depends: ['libc6 (>= 2.28)', 'libstdc++6', 'libatomic1', ...NEEDED_LIBRARIES.map(({ debian }) => debian)].join(
      ', ',
    ),
    Recommends: 'at-spi2-core, xdg-desktop-portal, fonts-noto-color-emoji',
    Section: 'misc',
    Priority: 'optional',
    Homepage: app.homepage,
    Description: `${app.summary}\n ${app.about.map((paragraph) => paragraph.replace(/^\./, ' .')).join('\n .\n ')}`,
  };
  return Object.entries(fields)
    .map(([key, value]) => (value ? `${key}: ${value}\n` : ''))
    .join('');
}

async function checksums(root: string): Promise<string> {
  let lines = '';
  for (const path of await pathsIn(root)) {
    if (!(await lstat(path)).isFile()) continue;
    lines += `${createHash('md5')
      .update(await readFile(path))
      .digest('hex')}  ${relative(root, path)}\n`;
  }
  return lines;
}
