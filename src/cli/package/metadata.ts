/** What desktops and software centres read: the Desktop Entry and AppStream formats. */
import type { AppDescription } from './description.js';

export function desktopEntry({ id, name, summary, command, categories, keywords, mimeTypes }: AppDescription): string {
  const text = (value: string): string => value.replaceAll('\\', '\\\\');
  const list = (values: readonly string[]): string => values.map((value) => `${text(value)};`).join('');
  const takesUrls = mimeTypes.some((type) => type.startsWith('x-scheme-handler/'));
  const fields = {
    Type: 'Application',
    Name: text(name),
    Comment: summary === name ? '' : text(summary),
    Exec: mimeTypes.length > 0 ? `${command} ${takesUrls ? '%U' : '%F'}` : command,
    Icon: id,
    Terminal: 'false',
    Categories: list(categories),
    Keywords: list(keywords),
    MimeType: list(mimeTypes),
    StartupNotify: 'true',
    StartupWMClass: id,
  };
  return `[Desktop Entry]\n${Object.entries(fields)
    .map(([key, value]) => value && `${key}=${value}\n`)
    .join('')}`;
}

export function appStream(app: AppDescription, date: Date): string {
  const lines = [
    element('id', app.id),
    element('name', app.name),
    element('summary', app.summary.replace(/\.$/, '')),
    element('metadata_license', 'CC0-1.0'),
    element('project_license', app.license),
    ...(app.author ? [element('developer_name', app.author)] : []),
    ...group(
      'description',
      app.about.map((paragraph) => element('p', paragraph)),
    ),
    element('launchable', `${app.id}.desktop`, ' type="desktop-id"'),
    ...(app.homepage ? [element('url', app.homepage, ' type="homepage"')] : []),
    ...group('provides', [element('binary', app.command), ...app.mimeTypes.map((type) => element('mediatype', type))]),
    ...group(
      'supports',
      ['keyboard', 'pointing', 'touch'].map((control) => element('control', control)),
    ),
    ...group('releases', [`<release version="${nativeVersion(app)}" date="${date.toISOString().slice(0, 10)}"/>`]),
  ];
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    ...group('component', lines, ' type="desktop-application"'),
    '',
  ].join('\n');
}

/** To dpkg, RPM and AppStream, what follows a tilde comes before the release. */
export function nativeVersion({ version }: AppDescription): string {
  return version.replace('-', '~');
}

function element(name: string, text: string, attributes = ''): string {
  return `<${name}${attributes}>${text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`)}</${name}>`;
}

function group(name: string, lines: readonly string[], attributes = ''): string[] {
  return [`<${name}${attributes}>`, ...lines.map((line) => `  ${line}`), `</${name}>`];
}
