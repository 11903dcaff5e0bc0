// Debian's arm64 files in a folder. apt keeps its state there too, so the machine's own dpkg learns of no arm64.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { RUNTIME_PACKAGES } from '../../scripts/debian-packages.mjs';
import { cacheFolder, debianMirror } from '../../scripts/system.mjs';
import { removeFolder, tool, writeFiles } from '../cli/support.js';

/** The first release whose Node.js is new enough. */
const SUITE = 'trixie';
const PACKAGES = ['nodejs', ...RUNTIME_PACKAGES];
const KEYRING = '/usr/share/keyrings/debian-archive-keyring.gpg';

/** Gives a folder for qemu's `-L`, with Node.js and what a window needs. It is made once for each list of packages. */
export function arm64Sysroot() {
  const digest = createHash('sha256')
    .update([SUITE, ...PACKAGES].join(' '))
    .digest('hex');
  const sysroot = join(cacheFolder(), `arm64-${digest.slice(0, 8)}`);
  if (existsSync(sysroot)) return sysroot;

  mkdirSync(cacheFolder(), { recursive: true });
  const work = mkdtempSync(`${sysroot}.partial-`);
  try {
    const files = join(work, 'files');
    for (const deb of download(work)) tool('dpkg-deb', ['--extract', deb, files]);
    // Programs look for the loader in /lib.
    symlinkSync('usr/lib', join(files, 'lib'));
    renameSync(files, sysroot);
  } finally {
    removeFolder(work);
  }
  return sysroot;
}

/** Gives the paths of the packages, and of all that they depend on. */
function download(work) {
  const mirror = debianMirror();
  if (!mirror) throw new Error('The arm64 files come from Debian, and apt knows no Debian mirror here.');
  writeFiles(work, { status: '', 'sources.list': `deb [signed-by=${KEYRING}] ${mirror} ${SUITE} main\n` });
  for (const folder of ['lists/partial', 'archives/partial']) mkdirSync(join(work, folder), { recursive: true });
  const settings = [
    'APT::Architecture=arm64',
    'APT::Architectures=arm64',
    'APT::Install-Recommends=false',
    'Acquire::Languages=none',
    `Dir::Cache=${work}`,
    `Dir::State=${work}`,
    `Dir::State::status=${work}/status`,
    `Dir::Etc::sourcelist=${work}/sources.list`,
    'Dir::Etc::sourceparts=-',
  ];
  const apt = (...args) =>
    tool('apt-get', [...settings.flatMap((each) => ['-o', each]), ...args], { env: process.env });
  apt('update', '--error-on=any');
  apt('install', '--yes', '--download-only', ...PACKAGES);
  const archives = join(work, 'archives');
  const debs = readdirSync(archives).filter((name) => name.endsWith('.deb'));
  return debs.map((name) => join(archives, name));
}
