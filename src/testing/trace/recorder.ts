/**
 * Turns a test's calls into steps. A step's scene is taken as late as can be: when the next one starts, a wait fails,
 * or its program or the desktop closes. It then shows the step's whole effect, and nothing runs while the test waits.
 */
import { AsyncLocalStorage } from 'node:async_hooks';
import { inspect } from 'node:util';
import { messageOf } from '../../../core/errors.js';
import type { Action, ActionLog } from './actions.js';
import type { Camera } from './camera.js';
import { delayBefore, LONG_DELAY, type PastInput } from './delay.js';
import { History } from './history.js';
import type { Echo, Scene, Step } from './step.js';
import { piecesOf } from './typing.js';

export class Recorder implements ActionLog {
  readonly history = new History();
  /** Of every step that typed, also those that the history has left out: an error may quote old speech. */
  readonly echoes: Echo[] = [];
  readonly #camera: Camera;
  readonly #speechCount: () => number;
  readonly #started = performance.now();
  readonly #current = new AsyncLocalStorage<Step>();
  readonly #running = new Set<Step>();
  #withoutScene: Step[] = [];
  /** Those of ended steps that Orca may not have caught up with. */
  #echoing: Echo[] = [];
  /** The step whose speech starts when Orca next has caught up. */
  #unpaced: Step | undefined;
  #lastInput: PastInput | undefined;
  #isStopped = false;

  constructor(camera: Camera, speechCount: () => number) {
    this.#camera = camera;
    this.#speechCount = speechCount;
  }

  async act<T>(action: Action, body: () => Promise<T>): Promise<T> {
    if (this.#isStopped) return body();
    const outer = this.#outer;
    if (outer) return this.#actWithin(outer, action, body);
    if (this.#withoutScene.length > 0 || action.typing) await this.#takeScene(delayBefore(action, this.#lastInput));
    const step = this.#begin(action.call, action);
    this.history.add(step);
    this.#unpaced = step;
    try {
      return await this.#run(step, () => this.#actWithin(step, action, body));
    } finally {
      if (this.#unpaced === step) this.#unpaced = undefined;
      this.#lastInput = action.isInput ? { action, end: performance.now() } : undefined;
    }
  }

  wait<T>(title: string, body: () => Promise<T>, failureIn?: (result: T) => string | undefined): Promise<T> {
    if (this.#isStopped || this.#outer) return body();
    return this.#run(this.#begin(title), body, failureIn);
  }

  /** Adds a step that has failed outside the kit. */
  async addFailure(title: string, error: unknown): Promise<void> {
    if (this.#isStopped || this.#isLastFailure(error)) return;
    await this.wait(title, () => Promise.reject(error)).catch(() => {});
  }

  /** What Orca says from now until it has caught up may spell a password. */
  expectEcho(): void {
    // The news may come just after the first character.
    const start = Math.max(0, this.#speechCount() - 1);
    const echo = { pieces: [{ written: [], text: '', isHidden: true }], start };
    this.echoes.push(echo);
    this.#echoing.push(echo);
  }

  /** Orca has said all that it will about what came before. */
  caughtUp(): void {
    if (!this.#unpaced && this.#echoing.length === 0) return;
    const count = this.#speechCount();
    if (this.#unpaced && this.#unpaced === this.history.steps.at(-1)) this.#unpaced.speechStart = count;
    this.#unpaced = undefined;
    for (const echo of this.#echoing) echo.end = count;
    this.#echoing = [];
  }

  /** Call it before something that the last step's scene should show goes away. */
  async flush(): Promise<void> {
    if (this.#withoutScene.length > 0) await this.#takeScene(LONG_DELAY);
  }

  /** What is still running, as when the test runner's time was up, becomes an unfinished step. */
  stop(): void {
    this.#isStopped = true;
    for (const step of this.#running) {
      if (!step.number) step.speechStart = this.#speechCount();
      this.#end(step);
    }
  }

  get #outer(): Step | undefined {
    const step = this.#current.getStore();
    // A timer that a step has set may outlive it.
    return step && this.#running.has(step) ? step : undefined;
  }

  async #actWithin<T>(step: Step, { isInput, typing }: Action, body: () => Promise<T>): Promise<T> {
    if (!step.number) {
      // A wait that presses keys, as an audit does, is an action after all.
      await this.flush();
      step.speechStart = this.#speechCount();
      this.history.add(step);
    }
    // The click and the Control+a of a fill are not echoes of its text.
    const typesText = isInput && typing && (step.typing !== 'fill' || typing === 'text');
    if (typesText && !step.echo && step.pieces.some(({ isHidden }) => isHidden)) {
      step.echo = { pieces: step.pieces, start: this.#speechCount() };
      this.echoes.push(step.echo);
    }
    return body();
  }

  #begin(call: string, action?: Action): Step {
    return {
      call,
      args: action?.args.map(describeArgument).filter((text) => text !== '{}' && text !== 'undefined'),
      typing: action?.typing,
      pieces: action ? piecesOf(action) : [],
      start: performance.now() - this.#started,
      duration: 0,
      outcome: 'running',
      speechStart: this.#speechCount(),
    };
  }

  async #run<T>(step: Step, body: () => Promise<T>, failureIn?: (result: T) => string | undefined): Promise<T> {
    this.#running.add(step);
    try {
      const result = await this.#current.run(step, body);
      await this.#settle(step, failureIn?.(result));
      return result;
    } catch (error) {
      await this.#settle(step, messageOf(error));
      throw error;
    }
  }

  async #settle(step: Step, error: string | undefined): Promise<void> {
    if (this.#isStopped) return;
    step.outcome = error === undefined ? 'passed' : 'failed';
    step.error = error;
    if (!step.number) {
      if (error === undefined) return void this.#running.delete(step);
      // What was said during a wait is the answer to the action before it.
      step.speechStart = this.#speechCount();
    }
    this.#end(step);
    if (error !== undefined) await this.flush();
  }

  #end(step: Step): void {
    this.#running.delete(step);
    step.duration = performance.now() - this.#started - step.start;
    this.history.add(step);
    this.#withoutScene.push(step);
    this.#camera.keystrokes.add(step);
    if (step.echo) this.#echoing.push(step.echo);
  }

  async #takeScene(milliseconds: number): Promise<void> {
    const scene: Scene = {
      time: Date.now(),
      noTree: 'The tree could not be read in time.',
      showsPassword: false,
      isDoubtful: false,
    };
    for (const step of this.#withoutScene) step.scene = scene;
    this.#withoutScene = [];
    await this.#camera.take(scene, milliseconds);
    scene.time = Date.now();
  }

  /** A test runner wraps the kit's error, or makes one of a matcher's message. */
  #isLastFailure(error: unknown): boolean {
    const summary = this.history.steps.at(-1)?.error?.split('\n')[0];
    return summary ? messageOf(error).includes(summary) : false;
  }
}

function describeArgument(value: unknown): string {
  const isLocator = typeof value === 'object' && value !== null && 'query' in value;
  return isLocator ? String(value) : inspect(value, { breakLength: Infinity, maxStringLength: null, depth: 2 });
}
