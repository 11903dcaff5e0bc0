import type { LogicalSize, PhysicalRect } from '../../core/geometry.js';
import type { StateName } from '../base-window.js';
import { isDictated } from '../normal-size.js';
import type { Display } from './display.js';
import type { AtomName } from './protocol/atoms.js';
import { readWords } from './protocol/properties.js';
import { Refresher } from './refresher.js';
import type { X11Window } from './window.js';

// From the ICCCM and the EWMH.
const INPUT_AND_STATE_HINTS = 0b11;
const NORMAL = 1;
const ICONIC = 3;
export const SOURCE_APPLICATION = 1;

const ATOMS = {
  maximized: ['_NET_WM_STATE_MAXIMIZED_VERT', '_NET_WM_STATE_MAXIMIZED_HORZ'],
  fullscreen: ['_NET_WM_STATE_FULLSCREEN'],
  keepAbove: ['_NET_WM_STATE_ABOVE'],
} as const satisfies Record<string, readonly AtomName[]>;
const NAMES = Object.keys(ATOMS) as (keyof typeof ATOMS)[];

/** Maximised, minimised and the like: asked of the window manager, or acted out where there is none. */
export class WindowStates {
  readonly #display: Display;
  readonly #window: X11Window;
  readonly #reported: Refresher<[number[], number[]]>;
  /** What to return to, while the window fills a monitor by itself. */
  #normal: PhysicalRect | undefined;
  /** The size that the window returned to from full screen. mutter 48 adds the frame later, and takes it out of that. */
  #sizeToKeep: LogicalSize | undefined;

  constructor(display: Display, window: X11Window) {
    const { connection, atoms } = display;
    this.#display = display;
    this.#window = window;
    const read = (property: number): Promise<number[]> => readWords(connection, window.id, property);
    this.#reported = new Refresher(
      () => Promise.all([read(atoms.WM_STATE), read(atoms._NET_WM_STATE)]),
      ([[basic], extended]) => this.#report(basic, extended),
    );
  }

  /** Set while a change is being read. */
  get pending(): Promise<void> | undefined {
    return this.#reported.pending;
  }

  /** Maps the window in the state that was asked for. */
  mapWith(map: () => void): void {
    const { atoms, desktop } = this.#display;
    const { requestedState, modal } = this.#window.owner;
    const wanted = NAMES.filter((name) => requestedState[name]);
    const list = [...wanted.flatMap((name) => ATOMS[name]), ...(modal ? (['_NET_WM_STATE_MODAL'] as const) : [])];
    const hints = [INPUT_AND_STATE_HINTS, 1, requestedState.minimized ? ICONIC : NORMAL, 0, 0, 0, 0, 0, 0];
    this.#window.setProperty('WM_HINTS', 'WM_HINTS', hints);
    this.#window.setProperty(
      '_NET_WM_STATE',
      'ATOM',
      list.map((name) => atoms[name]),
    );
    map();
    // A window manager that is still busy with the last hide erases the list. These reach it after that.
    if (!desktop.manager.running) return;
    for (const name of wanted) this.request(name, true);
    // mutter takes a request to map as one to restore.
    if (requestedState.minimized) this.request('minimized', true);
  }

  request(name: StateName, on: boolean): void {
    const { atoms, desktop } = this.#display;
    const { id } = this.#window;
    if (!desktop.manager.running) return void this.actOut();
    if (name === 'minimized') return desktop.manager.request(id, 'WM_CHANGE_STATE', ICONIC);
    const [first = 0, second = 0] = ATOMS[name].map((atom) => atoms[atom]);
    desktop.manager.request(id, '_NET_WM_STATE', Number(on), first, second, SOURCE_APPLICATION);
  }

  /** Without a window manager, fills the monitor or returns from that. */
  async actOut(): Promise<void> {
    const { desktop } = this.#display;
    const { owner } = this.#window;
    if ((await desktop.manager.isRunning()) || !owner.visible) return;
    const { maximized, fullscreen } = owner.requestedState;
    const fills = maximized || fullscreen;
    const normal = this.#normal ?? this.#window.bounds;
    if (fills || this.#normal) this.#window.setBounds(fills ? desktop.monitorAround(normal) : normal);
    this.#normal = fills ? normal : undefined;
    owner.notifyState({ maximized, fullscreen, minimized: false, keepAbove: false });
  }

  /** The app wants another size. */
  notifyResizing(): void {
    this.#sizeToKeep = undefined;
  }

  /** Takes a change of the bounds for later, if the window fills a monitor by itself. */
  defer(change: Partial<PhysicalRect>): boolean {
    this.#normal &&= { ...this.#normal, ...change };
    return this.#normal !== undefined;
  }

  notifyProperty(property: number): void {
    const { atoms } = this.#display;
    if (property === atoms.WM_STATE || property === atoms._NET_WM_STATE) void this.#reported.refresh();
    if (property === atoms._NET_FRAME_EXTENTS) void this.#keepSize();
  }

  notifyMapped(): void {
    void this.#reported.refresh();
  }

  async #keepSize(): Promise<void> {
    while (this.pending) await this.pending;
    const size = this.#sizeToKeep;
    const { owner } = this.#window;
    this.#sizeToKeep = undefined;
    // Another width is the user's doing.
    if (size && owner.visible && !isDictated(owner.state) && owner.size.width === size.width) this.#window.resize(size);
  }

  #report(basic: number | undefined, extended: readonly number[]): void {
    // Until the window manager has taken the window on, the list is only our own wish.
    if (basic !== NORMAL && basic !== ICONIC) return;
    // mutter 48 calls a window normal, and empties the list, before it has placed, maximised and mapped it.
    if (basic === NORMAL && !this.#window.mapped) return;
    const { atoms, desktop } = this.#display;
    const has = (name: AtomName): boolean => extended.includes(atoms[name]);
    const [tall, wide] = ATOMS.maximized.map(has);
    // A window on another workspace is iconic too, and some window managers keep a minimised one mapped.
    const minimized = desktop.manager.offers('_NET_WM_STATE_HIDDEN') ? has('_NET_WM_STATE_HIDDEN') : basic === ICONIC;
    const state = {
      maximized: Boolean(tall && wide),
      tiled: tall !== wide,
      fullscreen: has('_NET_WM_STATE_FULLSCREEN'),
      keepAbove: has('_NET_WM_STATE_ABOVE'),
      minimized,
    };
    const size = this.#window.normalSize.takeReturn(this.#window.owner.state, state);
    if (size) this.#window.resize(size);
    if (size && this.#window.owner.state.fullscreen) this.#sizeToKeep = size;
    this.#window.owner.notifyState(state);
    this.#window.owner.notifyReady();
  }
}
