/** Recipes from which another tool builds a package. Each takes the tarball that lies beside it. */
import { join } from 'node:path';
import { digestOf } from '../../../../services/updates/digest.js';
import { shellWord } from '../../output.js';
import { put } from '../../tools.js';
import { ARCHITECTURE, type Build, type Maker, NEEDED_LIBRARIES } from './build.js';
import { tarballFolder, tarballName } from './portable.js';

const SNAP_LIMITS = { title: 40, summary: 78 };

async function write({ products }: Build, name: string, content: string): Promise<string> {
  await put(join(products, name), content);
  return name;
}

const tarballDigest = (build: Build): Promise<string> => digestOf(join(build.products, tarballName(build)));

export const makeFlatpakManifest: Maker = async (build) => {
  const { id, command } = build.app;
  const source = { type: 'archive', path: tarballName(build), sha256: await tarballDigest(build) };
  const manifest = {
    id,
    runtime: 'org.freedesktop.Platform',
    'runtime-version': '25.08',
    sdk: 'org.freedesktop.Sdk',
    command,
    'finish-args': ['--socket=wayland', '--socket=fallback-x11', '--share=ipc'],
    'build-options': { strip: false, 'no-debuginfo': true },
    modules: [
      { name: command, buildsystem: 'simple', 'build-commands': ['cp -a bin lib share /app/'], sources: [source] },
    ],
  };
  return write(build, `${id}.json`, `${JSON.stringify(manifest, undefined, 2)}\n`);
};

export const makeSnapcraftYaml: Maker = async (build) => {
  const { id, name, command, version, summary, about } = build.app;
  // A JSON string is a YAML string.
  const text = (value: string, most = Infinity): string =>
    JSON.stringify([...value].length > most ? `${[...value].slice(0, most - 1).join('')}…` : value);
  const yaml = `name: ${text(command)}
title: ${text(name, SNAP_LIMITS.title)}
version: ${text(version)}
summary: ${text(summary, SNAP_LIMITS.summary)}
description: ${text(about.join('\n\n'))}
icon: usr/share/icons/hicolor/256x256/apps/${id}.png
base: core24
grade: stable
confinement: strict
platforms:
  ${ARCHITECTURE.debian}:

slots:
  instance:
    interface: dbus
    bus: session
    name: ${id}

apps:
  ${text(command)}:
    command: usr/lib/${command}/start
    desktop: usr/share/applications/${id}.desktop
    common-id: ${id}
    extensions: [gnome]
    slots: [instance]

parts:
  app:
    plugin: dump
    source: ${tarballName(build)}
    source-checksum: sha256/${await tarballDigest(build)}
    organize:
      bin: usr/bin
      lib: usr/lib
      share: usr/share
  libraries:
    plugin: nil
    stage-packages: [${['libatomic1', ...NEEDED_LIBRARIES.map(({ debian }) => debian)].join(', ')}]
`;
  return write(build, 'snapcraft.yaml', yaml);
};

export const makePkgbuild: Maker = async (build) => {
  const { command, version, summary, homepage, license } = build.app;
  const depends = new Set(['glibc', 'gcc-libs', ...NEEDED_LIBRARIES.map(({ arch }) => arch)]);
  const script = `pkgname=${command}
pkgver=${version.replace('-', '')}
pkgrel=1
pkgdesc=${shellWord(summary)}
arch=(${ARCHITECTURE.gnu})
url=${shellWord(homepage ?? '')}
license=(${shellWord(license)})
depends=(${[...depends].join(' ')})
optdepends=('at-spi2-core: screen readers' 'xdg-desktop-portal: file dialogs')
options=('!strip' '!debug')
source=(${tarballName(build)})
sha256sums=(${await tarballDigest(build)})

package() {
  cp -a --no-preserve=ownership "$srcdir/${tarballFolder(build)}" "$pkgdir/usr"
}
`;
  return write(build, 'PKGBUILD', script);
};
