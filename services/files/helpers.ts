import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { MullionError } from '../../core/errors.js';
import type { Context } from '../context.js';
import { AbsentError } from '../fallback.js';
import { pathOfUri } from '../file-uri.js';
import { runDialog } from '../helper-program.js';
import { x11WindowOf } from '../parent.js';
import type { FileDialog } from './contract.js';
import { allPatterns, inAnyCase } from './filters.js';

const CANCELLED = 1;

export async function askZenity(context: Context, dialog: FileDialog): Promise<string[]> {
  const { kind, folder, name } = dialog;
  // Any character can be in a path, so no fixed separator would do.
  const separator = randomUUID();
  const filters = await describeFilters(
    context,
    dialog,
    (label, patterns) => `--file-filter=${label} | ${inAnyCase(patterns).join(' ')}`,
  );
  const output = await ask(context, 'zenity', dialog, [
    '--file-selection',
    `--separator=${separator}`,
    ...{ open: [], save: ['--save', '--confirm-overwrite'], folder: ['--directory'] }[kind],
    ...(dialog.multiple ? ['--multiple'] : []),
    ...(folder || name ? [`--filename=${join(folder ?? process.cwd(), name || '/')}`] : []),
    ...filters,
  ]);
  return output ? output.split(separator) : [];
}

export async function askKdialog(context: Context, dialog: FileDialog): Promise<string[]> {
  const { kind, folder = process.cwd(), name = '' } = dialog;
  const filters = await describeFilters(context, dialog, (label, patterns) => `${label} (${patterns.join(' ')})`);
  const output = await ask(context, 'kdialog', dialog, [
    // URLs, as a line break in one is encoded.
    { open: '--getopenurl', save: '--getsaveurl', folder: '--getexistingdirectory' }[kind],
    ...(dialog.multiple ? ['--multiple', '--separate-output'] : []),
    '--',
    pathToFileURL(join(folder, name)).href,
    ...(filters.length > 0 ? [filters.join('\n')] : []),
  ]);
  if (!output) return [];
  return kind === 'folder' ? [output] : output.split('\n').map(pathOfUri);
}

function describeFilters(
  context: Context,
  { filters }: FileDialog,
  format: (label: string, patterns: string[]) => string,
): Promise<string[]> {
  // Neither program has a way to escape the characters that it splits filters at.
  const labelOf = (name: string): string => name.replace(/[|\\\n]/g, ' ');
  return Promise.all(
    filters.map(async (filter) => format(labelOf(filter.name), await allPatterns(filter, context.env))),
  );
}

/** What the program printed, without its final line end. Empty when the user cancels. */
async function ask(context: Context, command: string, dialog: FileDialog, args: readonly string[]): Promise<string> {
  if (!context.env.DISPLAY && !context.env.WAYLAND_DISPLAY) throw new AbsentError(`${command} has no display.`);
  const window = x11WindowOf(dialog.parent);
  const common = [`--title=${dialog.title}`, ...(window ? [`--attach=${window}`] : [])];
  const { status, stdout, stderr } = await runDialog(context, command, [...common, ...args], dialog.signal);
  if (status === 0) return stdout.replace(/\n$/, '');
  // GTK exits with the same code when it cannot start.
  if (status === CANCELLED && !/(cannot|failed to) open display/i.test(stderr)) return '';
  throw new MullionError('unavailable', `${command} ended with ${status}. ${stderr.trim().slice(-400)}`);
}
