/** The formats that run with no installing: tarball, AppDir and AppImage. */
import { createReadStream, createWriteStream } from 'node:fs';
import { chmod, open, readFile, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { messageOf, MullionError } from '../../../../core/errors.js';
import { runTool } from '../../tools.js';
import { normalise } from '../stage.js';
import { ARCHITECTURE, type Build, epochOf, linkTree, type Maker } from './build.js';

/** ELF, and at byte 8 the mark of a type 2 AppImage. */
const RUNTIME_START = /^7f454c46.{8}414902/;

export const tarballFolder = ({ app }: Build): string => `${app.command}-${app.version}`;

export const tarballName = (build: Build): string =>
  `${tarballFolder(build)}-${ARCHITECTURE.gnu}.tar.${build.compression === 'xz' ? 'xz' : 'gz'}`;

export const makeTarball: Maker = async (build) => {
  const [folder, name] = [tarballFolder(build), tarballName(build)];
  await linkTree(build, join(build.scratch, 'tar', folder));
  await normalise(join(build.scratch, 'tar'), build.date);
  const fixed = ['--sort=name', '--owner=0', '--group=0', '--numeric-owner', '--force-local'];
  const args = ['--create', `--${build.compression}`, ...fixed, '--file', join(build.products, name), folder];
  await runTool('tar', args, { cwd: join(build.scratch, 'tar') });
  return name;
};

export const makeAppDir: Maker = async (build) => {
  const name = `${build.app.command}.AppDir`;
  await layOutAppDir(build, join(build.products, name));
  return name;
};

export const makeAppImage: Maker = async (build) => {
  const name = `${build.app.command}-${build.app.version}-${ARCHITECTURE.gnu}.AppImage`;
  const [folder, image, product] = [
    join(build.scratch, 'AppDir'),
    join(build.scratch, 'squashfs'),
    join(build.products, name),
  ];
  await layOutAppDir(build, folder);
  // gzip is the one compression that old and new runtimes both read.
  const args = [
    folder,
    image,
    '-comp',
    'gzip',
    '-Xcompression-level',
    '6',
    '-all-root',
    '-noappend',
    '-no-xattrs',
    '-no-progress',
  ];
  await runTool('mksquashfs', args, { env: epochOf(build) });
  await writeFile(product, await readFile(build.appImageRuntime!));
  await pipeline(createReadStream(image), createWriteStream(product, { flags: 'a' }));
  await chmod(product, 0o755);
  return name;
};

export async function checkAppImageRuntime(path: string): Promise<void> {
  const file = await open(path).catch((cause: unknown) => {
    throw new MullionError('invalid-argument', `Cannot read the AppImage runtime: ${messageOf(cause)}`, { cause });
  });
  const { buffer } = await file.read(Buffer.alloc(11), 0, 11, 0).finally(() => file.close());
  if (RUNTIME_START.test(buffer.toString('hex'))) return;
  const remedy = `Take runtime-${ARCHITECTURE.gnu} from https://github.com/AppImage/type2-runtime/releases.`;
  throw new MullionError('invalid-argument', `${path} is not a type 2 AppImage runtime. ${remedy}`);
}

async function layOutAppDir(build: Build, folder: string): Promise<void> {
  const { id, command } = build.app;
  await linkTree(build, join(folder, 'usr'));
  const links = {
    AppRun: `usr/lib/${command}/start`,
    [`${id}.desktop`]: `usr/share/applications/${id}.desktop`,
    [`${id}.png`]: `usr/share/icons/hicolor/256x256/apps/${id}.png`,
    '.DirIcon': `${id}.png`,
  };
  for (const [name, target] of Object.entries(links)) await symlink(target, join(folder, name));
  await normalise(folder, build.date);
}
