import { batch, effect, signal, type Signal } from '@preact/signals-core';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Dispatcher, type Source } from '../../core/dispatcher.js';
import { MullionError, toMullionError } from '../../core/errors.js';
import { clamp } from '../../core/geometry.js';
import { demand } from '../views/base/props.js';
import type { Player, PlayerOptions, PlayerState, RawFrame } from './contract.js';
import { missingPlugin } from './gstreamer.js';
import { Pipeline } from './pipeline.js';

/** How often `position` moves when there is only sound, and so no frame to move it. */
const POSITION_INTERVAL = 250;

/** `state` says at once what was asked for. The pipeline follows it, a step at a time. */
export class GstPlayer implements Player {
  readonly frame = signal<RawFrame | undefined>(undefined);
  readonly state = signal<PlayerState>('paused');
  readonly position = signal(0);
  readonly duration = signal<number | undefined>(undefined);
  readonly error = signal<MullionError | undefined>(undefined);
  readonly loop: Signal<boolean>;
  readonly volume: Signal<number>;
  readonly muted: Signal<boolean>;
  readonly #dispatcher: Dispatcher;
  #pipeline!: Pipeline;
  #steps: Promise<unknown> = Promise.resolve();
  #seekTo: number | undefined;
  #seeking = false;
  #stalled = false;
  #ticker: Source | undefined;
  #stopSound: (() => void) | undefined;
  #freed: Promise<void> | undefined;

  static async open(source: string | URL, options: PlayerOptions): Promise<Player> {
    demand(typeof options === 'object' && options, "A player's options must be an object", options);
    const [{ uri, name }, player] = [addressOf(source), new GstPlayer(options)];
    options.signal?.throwIfAborted();
    const pipeline = await Pipeline.create(uri, name, player.#dispatcher, {
      frame: (frame) => player.#update(() => ((player.frame.value = frame), player.#readTimes())),
      ended: () => player.#ended(),
      stalled: (stalled) => player.#stall(stalled),
      failed: (error) => player.#fail(error),
    });
    player.#pipeline = pipeline;
    player.#stopSound = effect(() =>
      pipeline.setSound(clamp(player.volume.value || 0, 0, 1), Boolean(player.muted.value)),
    );
    const giveUp = (): void => void player.close();
    options.signal?.addEventListener('abort', giveUp);
    try {
      options.signal?.throwIfAborted();
      await player.#follow();
      options.signal?.throwIfAborted();
      // With a decoder for the sound alone, GStreamer would play a film without its picture.
      if (pipeline.missing && !player.frame.peek()) throw missingPlugin(pipeline.missing, 'codecs');
      return player;
    } catch (error) {
      await player.close();
      throw error;
    } finally {
      options.signal?.removeEventListener('abort', giveUp);
    }
  }

  private constructor({ loop = false, volume = 1, muted = false, onError }: PlayerOptions) {
    demand(typeof volume === 'number' && volume >= 0 && volume <= 1, 'A volume must be from 0 to 1', volume);
    this.loop = signal(loop);
    this.volume = signal(volume);
    this.muted = signal(muted);
    this.#dispatcher = new Dispatcher({ onError });
  }

  async play(): Promise<void> {
    this.#demandOpen();
    const rewinding = this.state.peek() === 'ended' && this.seek(0);
    this.#become('playing');
    await Promise.all([rewinding, this.#follow()]);
  }

  async pause(): Promise<void> {
    this.#demandOpen();
    if (this.state.peek() === 'playing') this.#become('paused');
    await this.#follow();
  }

  async seek(seconds: number): Promise<void> {
    this.#demandOpen();
    demand(Number.isFinite(seconds), 'Seek to a number of seconds', seconds);
    const to = (this.#seekTo = clamp(seconds, 0, this.duration.peek() ?? Infinity));
    this.#update(() => (this.position.value = to));
    if (this.state.peek() === 'ended') this.#become('paused');
    let refused = false;
    await this.#step(async () => {
      const latest = this.#seekTo;
      if (latest === undefined) return;
      [this.#seekTo, this.#seeking] = [undefined, true];
      refused = !(await this.#pipeline.seek(latest));
      this.#seeking = false;
    });
    if (refused) throw new MullionError('unsupported', 'This source cannot seek.');
  }

  async close(): Promise<void> {
    const freed = this.#free(new MullionError('invalid-state', 'The player is closed.'));
    this.#become('closed');
    await freed;
  }

  #follow(): Promise<void> {
    const playing = (): boolean => this.state.peek() === 'playing' && !this.#stalled;
    return this.#step(() => this.#pipeline.setState(playing() ? 'playing' : 'paused'));
  }

  /** A step that closing cuts short is no failure. */
  async #step(work: () => Promise<void>): Promise<void> {
    this.#steps = this.#steps
      .then(async () => {
        if (this.#freed) return;
        await work();
        this.#update(() => this.#readTimes());
      })
      .catch((error: unknown) => this.#fail(toMullionError(error, 'unavailable')));
    await this.#steps;
    if (this.error.peek()) throw this.error.peek();
  }

  #ended(): void {
    if (this.#seekTo !== undefined) return;
    if (this.loop.peek()) return void this.seek(0).catch(() => this.#finish());
    this.#finish();
  }

  #finish(): void {
    if (this.#freed) return;
    this.#update(() => {
      this.#readTimes();
      this.position.value = this.duration.peek() ?? this.position.peek();
      this.#become('ended');
      this.#follow().catch(() => {});
    });
  }

  #stall(stalled: boolean): void {
    if (stalled === this.#stalled) return;
    this.#stalled = stalled;
    // A stall that is over before its turn must still pause: that is how a lost clock is replaced.
    (stalled ? this.#step(() => this.#pipeline.setState('paused')) : this.#follow()).catch(() => {});
  }

  #fail(error: MullionError): void {
    if (this.#freed) return;
    void this.#free(error);
    this.#update(() => {
      this.error.value = error;
      this.#become('failed');
    });
  }

  #free(reason: Error): Promise<void> {
    if (this.#freed) return this.#freed;
    this.#stopSound?.();
    this.#pipeline.interrupt(reason);
    return (this.#freed = this.#steps.then(() => this.#pipeline.free()));
  }

  #become(state: PlayerState): void {
    this.#ticker?.remove();
    const tick = (): void => this.#update(() => this.#readTimes());
    this.#ticker =
      state === 'playing' ? this.#dispatcher.addTimeout(POSITION_INTERVAL, tick, { repeat: true }) : undefined;
    this.#update(() => (this.state.value = state));
  }

  #readTimes(): void {
    this.duration.value = this.#pipeline.duration ?? this.duration.peek();
    if (this.#seeking || this.#seekTo !== undefined || this.state.peek() === 'ended') return;
    this.position.value = this.#pipeline.position ?? this.position.peek();
  }

  #update(change: () => unknown): void {
    this.#dispatcher.guard(() => batch(change));
  }

  #demandOpen(): void {
    if (this.#freed) throw this.error.peek() ?? new MullionError('invalid-state', 'The player is closed.');
  }
}

/** The name leaves out the parts of an address that hold passwords and tokens. */
function addressOf(source: string | URL): { uri: string; name: string } {
  const valid = source instanceof URL || (typeof source === 'string' && source);
  demand(valid, "A player's source must be a path or a URL", source);
  const text = String(source);
  if (typeof source === 'string' && !/^[a-z][a-z\d+.-]*:\/\//i.test(text)) {
    return { uri: pathToFileURL(text).href, name: resolve(text) };
  }
  if (!URL.canParse(text)) throw new MullionError('invalid-argument', "A player's source is not a valid URL.");
  const { href, protocol, host, pathname } = new URL(text);
  return { uri: href, name: `${protocol}//${host}${pathname}` };
}
