import { randomBytes } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { inspect } from 'node:util';
import { messageOf, MullionError } from '../../../core/errors.js';
import type { Orca } from '../orca/orca.js';
import type { Program } from '../processes/program.js';
import type { LaunchOptions } from '../processes/session.js';
import type { FileDialog } from '../services/file-dialog.js';
import type { NotificationReader } from '../services/notifications.js';
import { setLog } from './actions.js';
import { Camera, type Subject } from './camera.js';
import type { Trace } from './contract.js';
import { Launches } from './launches.js';
import { type Around, wrapMethods } from './methods.js';
import { renderPage } from './page.js';
import { Recorder } from './recorder.js';
import { Redactor } from './redactor.js';
import { Secrets } from './secrets.js';

/** Milliseconds for a late screenshot or tree, once the test is over. */
const FINISH_TIME = 3000;

/** Those whose desktop is open. If the process ends first, they are written with what they have. */
const unwritten = new Set<Tracer>();
process.on('exit', () => {
  for (const tracer of unwritten) tracer.write();
});

/** The trace of one desktop. */
export class Tracer implements Trace {
  readonly path: string;
  readonly recorder: Recorder;
  readonly #started = new Date();
  readonly #facts: readonly string[];
  readonly #secrets = new Secrets();
  readonly #launches = new Launches(this.#secrets);
  readonly #camera: Camera;
  readonly #orcas: Orca[] = [];
  #redactor: Redactor | undefined;

  constructor(folder: string, facts: readonly string[], subject: Subject) {
    const time = this.#started.toISOString().slice(0, 19).replaceAll(':', '-');
    this.path = resolve(folder, `${time}-${randomBytes(4).toString('hex')}.html`);
    this.#facts = facts;
    this.#camera = new Camera(subject, this.#secrets);
    this.recorder = new Recorder(this.#camera, () =>
      this.#orcas.reduce((sum, orca) => sum + orca.listener.record.speech.length, 0),
    );
    unwritten.add(this);
  }

  discard(): void {
    unwritten.delete(this);
    this.recorder.stop();
  }

  conceal(text: string): void {
    if (typeof text !== 'string') throw new MullionError('invalid-argument', `Conceal a string, not a ${typeof text}.`);
    this.#secrets.add(text);
    this.#camera.knowsPassword = true;
  }

  addFailure(error: unknown): Promise<void> {
    return this.recorder.addFailure('The test', error);
  }

  flush(): Promise<void> {
    return this.recorder.flush();
  }

  notePasswordInput(): void {
    this.#camera.knowsPassword = true;
    this.recorder.expectEcho();
  }

  speechLog(): readonly string[] {
    return this.#redactor?.allSpeech() ?? [];
  }

  async launch<T extends Program>(
    command: string,
    args: unknown,
    options: LaunchOptions | undefined,
    body: () => Promise<T>,
  ): Promise<T> {
    const shown = this.#launches.add(args, options);
    this.#camera.knowsPassword ||= this.#launches.gavePassword;
    const name = basename(String(command));
    const action = { call: 'desktop.launch', args: shown.length > 0 ? [name, shown] : [name] };
    return this.#followProgram(name, await this.recorder.act(action, body));
  }

  async openBrowser<T extends Program>(name: string, url: string | URL, body: () => Promise<T>): Promise<T> {
    const href = String(url);
    // Parsing encodes some characters of a password, and an address that fails to parse is quoted as it is.
    const forms = URL.canParse(href) ? [href, new URL(href).href] : [href];
    for (const form of forms) if (this.#secrets.addFromUrls(form)) this.#camera.knowsPassword = true;
    const action = { call: 'desktop.openBrowser', args: [name, forms.at(-1)] };
    return this.#followProgram(name, await this.recorder.act(action, body));
  }

  followOrca(orca: Orca): void {
    this.#orcas.push(orca);
    setLog(orca, this.recorder);
    wrapMethods(orca, ['perform', 'setMode'], this.#asAction('orca'));
    wrapMethods(orca, ['waitForSpeech', 'waitForBraille', 'waitUntilOnPage'], this.#asWait('orca'));
  }

  followFileDialog(dialog: FileDialog): void {
    wrapMethods(dialog, ['choose', 'cancel'], this.#asAction('fileDialog'));
  }

  followNotifications(reader: NotificationReader): void {
    wrapMethods(reader, ['waitFor'], this.#asWait('notifications'));
  }

  /** Takes the last scene. Call it while the desktop is open. Never rejects. */
  async finish(): Promise<void> {
    if (!unwritten.has(this)) return;
    this.recorder.stop();
    await this.recorder.flush();
    await this.#camera.finish(FINISH_TIME);
    this.write();
  }

  /** A trace that cannot be written is a warning, since the test's result must not depend on it. */
  write(): void {
    if (!unwritten.delete(this)) return;
    try {
      const page = this.#render();
      mkdirSync(dirname(this.path), { recursive: true });
      writeFileSync(this.path, page, { flag: 'wx' });
    } catch (error) {
      process.emitWarning(`Cannot write the trace ${this.path}: ${messageOf(error)}`, 'MullionWarning');
    }
  }

  #render(): string {
    const { history, echoes } = this.recorder;
    this.recorder.stop();
    this.#camera.keystrokes.finish();
    history.dropOldPictures();
    const orca = this.#orcas.at(-1);
    const speech = orca && this.#orcas.flatMap(({ utterances }) => utterances);
    const braille = this.#orcas.flatMap(({ listener }) => listener.record.braille);
    this.#redactor = new Redactor(this.#secrets, this.#launches.values, speech, braille);
    return renderPage({
      started: this.#started,
      facts: orca ? [...this.#facts, `Orca ${orca.version}`] : this.#facts,
      stepCount: history.count,
      steps: this.#redactor.show(history.steps, echoes),
    });
  }

  #followProgram<T extends Program>(name: string, program: T): T {
    wrapMethods<Program>(program, ['waitForOutput', 'waitForExit'], this.#asWait(name));
    wrapMethods<Program>(program, ['close'], (_name, _args, body) => this.recorder.flush().then(body));
    return program;
  }

  #asAction(owner: string): Around {
    return (name, args, body) => this.recorder.act({ call: `${owner}.${name}`, args: args.slice(0, 1) }, body);
  }

  #asWait(owner: string): Around {
    return (name, [expected], body) => {
      const takesText = name !== 'waitForExit' && name !== 'waitUntilOnPage';
      return this.recorder.wait(
        `${owner}.${name}(${takesText ? inspect(expected, { breakLength: Infinity }) : ''})`,
        body,
      );
    };
  }
}
