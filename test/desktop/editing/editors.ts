/** Plays the same script in a GTK widget and in a field. A state is a text with `|` at its caret and `^` at its anchor. */
import { driveApp, startDesktop } from '../../../src/testing/index.js';
import { column, createApp, measureText, passwordField, signal, textField } from '../../../src/index.js';

export interface Script {
  readonly kind: 'entry' | 'password' | 'view';
  readonly start: string;
  /** Chords with spaces between them. */
  readonly keys?: string;
  /** Modifiers that are down for all the keys, and released before the last state. */
  readonly hold?: string;
  /** The column of the first line to double-click on. */
  readonly doubleClick?: number;
  readonly readOnly?: boolean;
  readonly clipboard?: string;
  /** The last key pastes. */
  readonly pastes?: boolean;
}

export interface Outcome {
  /** Each chord, and the state after it. */
  readonly steps: string[];
  readonly clipboard: string;
}

const FONT = { fontFamily: 'DejaVu Sans Mono', fontSize: 20 };
const COLUMNS = 20;
const ROWS = 5;
const DEFAULTS = { keys: '', readOnly: false, clipboard: 'CLIP', pastes: false };
/** From the corner of a GTK widget to its first character. */
const GTK_INSET = { entry: 9, password: 9, view: 0 };

function parse(state: string): { text: string; anchor: number; caret: number } {
  const caret = state.replace('^', '').indexOf('|');
  const anchor = state.replace('|', '').indexOf('^');
  return { text: state.replace(/[|^]/g, ''), anchor: anchor < 0 ? caret : anchor, caret };
}

function format(characters: string[], anchor: number, caret: number): string {
  const mark = (at: number) => (at === caret ? '|' : at === anchor ? '^' : '');
  return [...characters, ''].map((character, at) => mark(at) + character).join('');
}

const chordsOf = (script: Script) => script.keys?.split(' ') ?? [];
const stepsOf = (script: Script, states: string[]) =>
  states.map((state, nth) => `${chordsOf(script)[nth] ?? 'double click'}: ${state}`);

export async function startGtk(version: 3 | 4) {
  const desktop = await startDesktop();
  const env = { GSK_RENDERER: 'cairo', GTK_A11Y: 'none', NO_AT_BRIDGE: '1' };
  const program = await desktop.launch('/usr/bin/python3', [`${import.meta.dirname}/gtk-editor.py`, `${version}`], {
    env,
  });
  await program.waitForOutput('active').catch(async (cause) => {
    await desktop.close();
    throw new Error(`GTK ${version} did not start. Install python3-gi and gir1.2-gtk-${version}.0.`, { cause });
  });
  const answer = async (word: string) => JSON.parse((await program.waitForOutput(new RegExp(`${word} (.*)\n`)))[1]);

  async function play(script: Script): Promise<Outcome> {
    const { text, anchor, caret } = parse(script.start);
    const inCodePoints = (offset: number) => Array.from(text.slice(0, offset)).length;
    const selection = { anchor: inCodePoints(anchor), caret: inCodePoints(caret) };
    program.write(`${JSON.stringify({ ...DEFAULTS, ...script, text, ...selection, columns: COLUMNS, rows: ROWS })}\n`);
    const advance = await answer('ready');
    if (script.doubleClick !== undefined) {
      await desktop.pointer.click(GTK_INSET[script.kind] + (script.doubleClick + 0.3) * advance, 15, { count: 2 });
    }
    if (script.hold) await desktop.keyboard.down(script.hold);
    await desktop.keyboard.press(...chordsOf(script));
    if (script.hold) await desktop.keyboard.up(script.hold);
    await desktop.keyboard.press('F12');
    const { states, clipboard } = await answer('states');
    const shown = states.map(([content, ...ends]) => format([...content], ...ends));
    return { steps: stepsOf(script, shown), clipboard };
  }
  return { play, close: () => desktop.close() };
}

export async function startMullion() {
  const app = await createApp({ id: 'org.example.Editor', name: 'Editor', backend: 'headless', locale: 'en-US' });
  const page = column({});
  const window = await app.openWindow({ title: 'Editor', width: 600, height: 300, content: page });
  const ui = await driveApp(app);
  const cell = await measureText('0'.repeat(100), FONT);
  const advance = cell.width / 100;

  function open({ kind, readOnly }: Script, value) {
    const props = { label: 'Text', labelPosition: 'hidden', value, readOnly, style: FONT, width: 580 };
    const show = (view) => {
      if (page.children[0]) page.remove(page.children[0]);
      page.add(view);
      window.stage.update();
      window.focus.moveTo(view, 'program');
      return window.focus.current;
    };
    if (kind !== 'view') return show((kind === 'entry' ? textField : passwordField)(props));
    const { inner } = show(textField({ ...props, multiline: true, height: 200 }));
    const width = 580 - inner.width + Math.round((COLUMNS + 0.5) * advance);
    return show(textField({ ...props, multiline: true, width, height: 200 - inner.height + ROWS * cell.height }));
  }

  async function play(script: Script): Promise<Outcome> {
    const { text, anchor, caret } = parse(script.start);
    const value = signal(text);
    const input = open(script, value);
    input.accessible.perform({ type: 'set-selection', anchor, caret });
    await app.backend.clipboard.writeText(script.clipboard ?? DEFAULTS.clipboard);
    const state = () => {
      const { selection } = input.accessible.describe().text;
      return format(value.value.split(''), selection.anchor, selection.caret);
    };
    const states = [];
    if (script.doubleClick !== undefined) {
      const { x, y } = window.platform.screenPosition;
      const left = x + input.bounds.x + input.inner.x;
      await ui.pointer.click(left + (script.doubleClick + 0.3) * advance, y + input.bounds.y + 15, { count: 2 });
      states.push(state());
    }
    if (script.hold) await ui.keyboard.down(script.hold);
    for (const chord of chordsOf(script)) {
      await ui.keyboard.press(chord);
      states.push(state());
    }
    if (script.hold) {
      await ui.keyboard.up(script.hold);
      states.splice(-1, 1, state());
    }
    return { steps: stepsOf(script, states), clipboard: await app.backend.clipboard.readText() };
  }
  return { play, close: () => ui.close() };
}
