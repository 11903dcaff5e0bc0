import { copyFile } from 'node:fs/promises';
import { join } from 'node:path';
import { put, runTool, withScratch } from '../../tools.js';
import { nativeVersion } from '../metadata.js';
import { ARCHITECTURE, type Build, epochOf, type Maker, NEEDED_LIBRARIES } from './build.js';

export const makeRpm: Maker = (build) =>
  // rpmbuild puts its own folder into shell scripts unquoted, so that folder needs a plain name.
  withScratch(async (top) => {
    const { app } = build;
    const name = `${app.command}-${nativeVersion(app)}-1.${ARCHITECTURE.gnu}.rpm`;
    await put(join(top, 'app.spec'), spec(build));
    const macros = [`_topdir ${top}`, `_tmppath ${top}`, `_dbpath ${top}/db`, `_rpmdir ${top}`, '_rpmfilename app.rpm'];
    const args = ['-bb', '--quiet', '--target', ARCHITECTURE.gnu, ...macros.flatMap((macro) => ['--define', macro])];
    await runTool('rpmbuild', [...args, join(top, 'app.spec')], { env: { ...epochOf(build), STAGED: build.prefix } });
    await copyFile(join(top, 'app.rpm'), join(build.products, name));
    return name;
  }, '/tmp');

const literal = (text: string): string => text.replaceAll('%', '%%');

/** A line that starts with % or # would be a directive or a comment, even when escaped. A no-break space hides it. */
const paragraph = (text: string): string => literal(text.replace(/^[%#]/, '\u00a0$&'));

function spec({ app, compression }: Build): string {
  // By soname, which means the same on Fedora and openSUSE.
  const requires = ['libstdc++.so.6', 'libatomic.so.1', ...NEEDED_LIBRARIES.map(({ soname }) => soname)];
  return `%global __os_install_post %{nil}
%global debug_package %{nil}
%global _build_id_links none
%global _buildhost localhost
%global use_source_date_epoch_as_buildtime 1
%global _binary_payload w6.${compression === 'xz' ? 'xzdio' : 'gzdio'}

Name: ${app.command}
Version: ${nativeVersion(app)}
Release: 1
Summary: ${literal(app.summary)}
License: ${app.license}
${app.homepage ? `URL: ${literal(app.homepage)}` : ''}
${app.author ? `Vendor: ${literal(app.author)}` : ''}
AutoReqProv: no
Requires: ${requires.map((soname) => `${soname}()(64bit)`).join(' ')}
Recommends: at-spi2-core xdg-desktop-portal

%description
${app.about.map(paragraph).join('\n\n')}

%install
mkdir -p %{buildroot}
cp -a "$STAGED" %{buildroot}/usr

%files
/usr/bin/${app.command}
/usr/lib/${app.command}
/usr/share/applications/${app.id}.desktop
/usr/share/doc/${app.command}
/usr/share/icons/hicolor/*/apps/${app.id}.*
/usr/share/metainfo/${app.id}.metainfo.xml
`;
}
