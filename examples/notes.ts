// A small text editor with a Markdown preview: node dist/examples/notes.js [FILE]
import { basename, dirname, resolve } from 'node:path';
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
import { EMPTY, fitsEncoding, readTextFile, saveTextFile, textOf, withText } from './notes/text-file.js';

const FILTERS = [
  { name: 'Text', extensions: ['txt', 'md'], mimeTypes: ['text/plain'] },
  { name: 'All files', extensions: ['*'] },
];

const app = await createApp({ id: 'org.example.Notes', name: 'Notes' });
const { files, launcher, notifications, preferences } = app.services;
const remembered = preferences.define({
  name: 'window',
  folder: 'state',
  defaults: { size: { width: 640, height: 480 } },
  validate: { size: ({ width, height }) => [width, height].every((side) => side >= 100 && side <= 8192) },
});

const path = signal<string | undefined>(undefined);
const onDisk = signal(EMPTY);
const text = signal('');
const previewing = signal(false);
const savedText = computed(() => textOf(onDisk.value));
const modified = computed(() => text.value !== savedText.value);
const name = computed(() => (path.value ? basename(path.value) : 'Untitled'));
const folder = (): string | undefined => path.value && dirname(path.value);

async function load(file: string): Promise<void> {
  // A file that does not exist yet is made by the first save.
  onDisk.value = await readTextFile(file).catch((error: NodeJS.ErrnoException) => {
    if (error.code === 'ENOENT') return EMPTY;
    throw error;
  });
  path.value = file;
  text.value = savedText.value;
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
  window.close();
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
