// A small text editor with a Markdown preview: node dist/examples/notes.js [FILE]
import { basename, dirname, join, resolve } from 'node:path';
import {
  column,
  computed,
  createApp,
  label,
  markdown,
  menuBar,
  row,
  showAlert,
  showConfirm,
  showDialog,
  showToast,
  signal,
  textField,
  when,
  type View,
} from 'mullion';
import { digestOf, Drafts, type KeptDraft } from './notes/drafts.js';
import { EMPTY, fitsEncoding, readTextFile, saveTextFile, textOf, withText, type TextFile } from './notes/text-file.js';

const FILTERS = [
  { name: 'Text', extensions: ['txt', 'md'], mimeTypes: ['text/plain'] },
  { name: 'All files', extensions: ['*'] },
];

const app = await createApp({ id: 'org.example.Notes', name: 'Notes' });
const { application, files, launcher, notifications, preferences } = app.services;
const remembered = preferences.define({
  name: 'window',
  folder: 'state',
  defaults: { size: { width: 640, height: 480 } },
  validate: { size: ({ width, height }) => [width, height].every((side) => side >= 100 && side <= 8192) },
});
const drafts = new Drafts(join(application.folders.state, 'drafts'));

const path = signal<string | undefined>(undefined);
const onDisk = signal(EMPTY);
const text = signal('');
const previewing = signal(false);
const savedText = computed(() => textOf(onDisk.value));
const modified = computed(() => text.value !== savedText.value);
const name = computed(() => (path.value ? basename(path.value) : 'Untitled'));
const folder = (): string | undefined => path.value && dirname(path.value);

/** A file that does not exist yet is made by the first save. */
function read(file: string): Promise<TextFile> {
  return readTextFile(file).catch((error: NodeJS.ErrnoException) => {
    if (error.code === 'ENOENT') return EMPTY;
    throw error;
  });
}

async function load(file: string): Promise<void> {
  onDisk.value = await read(file);
  path.value = file;
  text.value = savedText.value;
  await clearDraft();
}

/** A draft that stays behind is only offered once more, so that is no reason to fail. */
function clearDraft(): Promise<void> {
  return drafts.clear().catch(console.error);
}

// Nobody can be asked now, so the text goes into a draft and the user's file stays as it is.
const stopKeepingDrafts = app.on('quit', () =>
  modified.value ? drafts.keep({ path: path.value, text: text.value, base: digestOf(savedText.value) }) : clearDraft(),
);

/** Whether the user took the draft into the editor. One that is put off is offered again at the next start. */
async function offer(draft: KeptDraft): Promise<boolean> {
  // If the file cannot be read any more, the text comes back untitled.
  const file = draft.path === undefined ? undefined : await read(draft.path).catch(() => undefined);
  if (file && textOf(file) === draft.text) {
    await drafts.remove(draft.id);
    return false;
  }
  const warning = file && digestOf(textOf(file)) !== draft.base ? ' The file has changed since then.' : '';
  const answer = await showDialog(window, {
    title: 'Restore unsaved text?',
    message: `Notes ended before the changes to ${draft.path ?? 'an untitled note'} were saved.${warning}`,
    buttons: [
      { label: 'Not now', value: 'later' },
      { label: 'Discard', value: 'discard', kind: 'destructive' },
      { label: 'Restore', value: 'restore', kind: 'primary', default: true },
    ],
  });
  if (answer === 'discard') await drafts.remove(draft.id);
  if (answer !== 'restore' || !(await mayDiscard())) return false;
  onDisk.value = file ?? EMPTY;
  path.value = file && draft.path;
  text.value = draft.text;
  drafts.adopt(draft);
  return true;
}

async function offerDrafts(): Promise<void> {
  const kept = await drafts.list((error) => showToast(window, { text: error.message }));
  const isOpen = (draft: KeptDraft): number => Number(draft.path === path.value);
  for (const draft of kept.toSorted((a, b) => isOpen(b) - isOpen(a))) {
    if (window.closed || (await offer(draft))) return;
  }
}

async function open(): Promise<void> {
  if (!(await mayDiscard())) return;
  const [file] = await files.open({ folder: folder(), filters: FILTERS });
  if (file) await load(file);
}

/** Whether the text was saved. */
async function save(known: string | undefined): Promise<boolean> {
  const target =
    known ?? (await files.save({ folder: folder(), name: path.value ? name.value : 'Untitled.txt', filters: FILTERS }));
  if (!target) return false;
  let file = withText(onDisk.value, text.value);
  if (!fitsEncoding(file)) {
    const message = `The text has characters that ${file.encoding} lacks.`;
    if (!(await showConfirm(window, { title: 'Change the encoding?', message, confirmLabel: 'Save as UTF-8' })))
      return false;
    file = { ...file, encoding: 'UTF-8' };
  }
  await saveTextFile(target, file);
  path.value = target;
  onDisk.value = file;
  await clearDraft();
  // Not awaited: a slow notification server must not hold the editor up.
  notifications
    .show({ title: 'Saved', body: name.value, icon: 'document-save', urgency: 'low' })
    .catch(() => window.closed || showToast(window, { text: `Saved ${name.value}` }));
  return true;
}

async function mayDiscard(): Promise<boolean> {
  if (!modified.value) return true;
  const answer = await showDialog(window, {
    title: 'Save changes?',
    message: `The changes to ${name.value} are lost unless you save them.`,
    buttons: [
      { label: 'Cancel', value: 'cancel' },
      { label: 'Discard', value: 'discard', kind: 'destructive' },
      { label: 'Save', value: 'save', kind: 'primary', default: true },
    ],
  });
  return answer === 'save' ? save(path.value) : answer === 'discard';
}

async function quit(): Promise<void> {
  if (!(await mayDiscard())) return;
  const { size, platform } = window;
  const isOwnSize = !platform.state.maximized && !platform.state.fullscreen && !platform.state.tiled;
  stopKeepingDrafts();
  window.close();
  await clearDraft();
  if (isOwnSize) await remembered.set('size', size.value);
}

let isBusy = false;

/** Runs one command at a time, and shows what goes wrong. */
async function run(failure: string, command: () => Promise<unknown>): Promise<void> {
  if (isBusy) return;
  isBusy = true;
  try {
    await command();
  } catch (error) {
    if (window.closed) throw error;
    await showAlert(window, { title: failure, message: (error as Error).message });
  } finally {
    isBusy = false;
  }
}

function preview(): View {
  return markdown({
    label: 'Preview',
    text,
    base: () => folder() ?? '.',
    // A note may come from anyone, so its links start no program but the browser or the mailer.
    onLink: (url) => /^(https?|mailto):/i.test(url) && run('Cannot open the link', () => launcher.open(url)),
    // The preview itself says why.
    onError: () => {},
    width: 'fill',
    height: 'fill',
    padding: 12,
  });
}

export const window = await app.openWindow({
  title: () => `${modified.value ? '• ' : ''}${name.value} – Notes`,
  ...(await remembered.get('size')),
  content: column({}, [
    menuBar({
      menus: [
        {
          label: 'File',
          mnemonic: 'F',
          items: [
            { label: 'Open…', shortcut: 'Control+O', onPress: () => run('Cannot open the file', open) },
            { label: 'Save', shortcut: 'Control+S', onPress: () => run('Cannot save', () => save(path.value)) },
            {
              label: 'Save as…',
              shortcut: 'Control+Shift+S',
              onPress: () => run('Cannot save', () => save(undefined)),
            },
            'separator',
            { label: 'Quit', shortcut: 'Control+Q', onPress: () => run('Cannot save', quit) },
          ],
        },
        {
          label: 'View',
          mnemonic: 'V',
          items: [
            {
              label: 'Markdown preview',
              shortcut: 'Control+Shift+P',
              checked: previewing,
            },
          ],
        },
      ],
    }),
    column({ padding: { horizontal: 8, vertical: 6 }, spacing: 6, height: 'fill' }, [
      row({ spacing: 8, height: 'fill' }, [
        textField({
          label: 'Text',
          labelPosition: 'hidden',
          value: text,
          multiline: true,
          width: 'fill',
          height: 'fill',
          autofocus: true,
        }),
        when(previewing, preview),
      ]),
      label({ text: () => onDisk.value.encoding, alignX: 'end', style: { color: 'textMuted' } }),
    ]),
  ]),
});

window.on('closerequest', (request) => {
  request.preventDefault();
  return run('Cannot save', quit);
});

const [named] = process.argv.slice(2);
if (named) await run('Cannot open the file', () => load(resolve(named)));
await run('Cannot restore the unsaved text', offerDrafts);
