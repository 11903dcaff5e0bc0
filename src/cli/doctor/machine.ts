import { createBackend, DISPLAY_NAMES } from '../../../backends/factory.js';
import { messageOf } from '../../../core/errors.js';
import { ffi } from '../../../native/ffi.js';
import { matchFonts } from '../../text/font-match.js';
import { oldestNode, supportsNode } from '../own-package.js';
import { SYSTEM_LIBRARIES } from '../system-libraries.js';
import { howToInstall } from '../tools.js';
import { type Check, ok } from './check.js';

const SCRIPTS = [
  { name: 'Latin', sample: 'a', language: 'en', debian: 'fonts-dejavu-core', fedora: 'dejavu-sans-fonts' },
  { name: 'Arabic', sample: 'ع', language: 'ar', debian: 'fonts-noto-core', fedora: 'google-noto-sans-arabic-fonts' },
  {
    name: 'Devanagari',
    sample: 'क',
    language: 'hi',
    debian: 'fonts-noto-core',
    fedora: 'google-noto-sans-devanagari-fonts',
  },
  { name: 'CJK', sample: '語', language: 'ja', debian: 'fonts-noto-cjk', fedora: 'google-noto-sans-cjk-fonts' },
  {
    name: 'Emoji',
    sample: '🦊',
    language: 'und-zsye',
    debian: 'fonts-noto-color-emoji',
    fedora: 'google-noto-color-emoji-fonts',
  },
];

const firstLine = (error: unknown): string => messageOf(error).split('\n', 1)[0]!;

export async function checkRuntime(): Promise<Check[]> {
  const { node } = process.versions;
  const addon = async (name: string, load: () => unknown): Promise<Check> => {
    try {
      await load();
      return ok(name, `loads on ${process.arch}`);
    } catch (error) {
      const remedy = 'Its binary is an optional dependency. Run "npm install --include=optional" on this machine.';
      return { name, status: 'failed', detail: firstLine(error), remedy };
    }
  };
  return [
    supportsNode(node)
      ? ok('node', node)
      : { name: 'node', status: 'failed', detail: node, remedy: `Install Node.js ${oldestNode()} or later.` },
    await addon('koffi', ffi),
    await addon('skia-canvas', async () => (await import('../../render/skia.js')).skia()),
  ];
}

export function checkLibraries(): Check[] {
  return SYSTEM_LIBRARIES.map(({ load, purpose, need }) => {
    const name = load.source.soname;
    try {
      load();
      return ok(name, `for ${purpose}`);
    } catch {
      const status = need === 'essential' ? 'failed' : 'warning';
      return { name, status, detail: `does not load, and is for ${purpose}`, remedy: howToInstall(load.source) };
    }
  });
}

export function checkFonts(): Check[] {
  return SCRIPTS.map(({ name, sample, language, ...packages }, index) => {
    const status = index === 0 ? 'failed' : 'warning';
    try {
      const fonts = matchFonts({ family: 'sans-serif', weight: 400, italic: false }, language);
      const font = fonts.find((each) => each.covers(sample.codePointAt(0)!));
      if (font) return ok(name, font.family ?? 'a font with no name');
      return { name, status, detail: 'no font has it', remedy: howToInstall(packages) };
    } catch (error) {
      return { name, status, detail: 'fonts cannot be listed', remedy: firstLine(error) };
    }
  });
}

/** Connects as an app would. A backend that fails matters only when the app's own choice fails too. */
export async function checkBackends(): Promise<Check[]> {
  const attempt = async (backend: (typeof DISPLAY_NAMES)[number] | 'auto'): Promise<Check> => {
    try {
      const opened = await createBackend({ backend });
      const { name, monitors } = opened;
      opened.close();
      const count = `${monitors.length} monitor${monitors.length === 1 ? '' : 's'}`;
      return ok(backend, backend === 'auto' ? `apps use ${name}` : `connects, with ${count}`);
    } catch (error) {
      const { cause } = error as Error;
      if (backend !== 'auto') {
        const remedy = firstLine(cause instanceof AggregateError ? cause.errors[0] : error);
        return { name: backend, status: 'unused', detail: 'does not connect', remedy };
      }
      const remedy = cause
        ? 'Run inside a desktop session, or start a private one with "mullion run".'
        : firstLine(error);
      return { name: backend, status: 'failed', detail: 'apps find no display', remedy };
    }
  };
  const checks: Check[] = [];
  for (const backend of ['auto', ...DISPLAY_NAMES] as const) checks.push(await attempt(backend));
  return checks;
}
