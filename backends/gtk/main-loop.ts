/**
 * GLib's default main context, driven by the dispatcher.
 *
 * 1. A turn runs whole iterations (prepare, query, poll without waiting, check, dispatch) while any source is ready.
 *    It never rests between prepare and check: GDK holds a Wayland read open there, which would deadlock a roundtrip.
 * 2. When none is, the descriptors from the query go into an epoll that libuv watches, and its timeout into a timer.
 * 3. GLib does not wake its owner for a source that the owner itself adds, so each call into GTK asks for a turn.
 * 4. The app's listeners never run inside C. Signal handlers pass their news to `later`, which runs it after step 1.
 */
import { Priority, type DescriptorSource, type Dispatcher, type Source } from '../../core/dispatcher.js';
import { MullionError } from '../../core/errors.js';
import { lastErrorName, type Pointer } from '../../native/ffi.js';
import { callWatchers, halt, isHalted } from '../../native/gtk/binder.js';
import { glib } from '../../native/gtk/glib.js';
import { closeDescriptor, libc, O_CLOEXEC } from '../../native/libc.js';

const EPOLL_CTL_ADD = 1;
const EPOLL_CTL_DEL = 2;
const POLL_BROKEN = 0x8 | 0x10 | 0x20;
/** After this many, Node gets its turn. */
const MAX_ITERATIONS = 32;
/** A `GPollFD` is a descriptor, and then the wanted and the returned events in 16 bits each. */
const POLL_FD_BYTES = 8;

export class MainLoop {
  readonly #dispatcher: Dispatcher;
  readonly #context: Pointer;
  readonly #displayFd: number;
  readonly #onLost: () => void;
  readonly #epoll: number;
  readonly #watch: DescriptorSource;
  readonly #news: (() => unknown)[] = [];
  readonly #watchers = new Set<() => void>();
  #polled = Buffer.alloc(16 * POLL_FD_BYTES);
  #armed: number[] = [];
  #timer: Source | undefined;
  #turn: Source | undefined;
  #iterating = false;
  #closed = false;

  constructor(dispatcher: Dispatcher, displayFd: number, onLost: () => void) {
    this.#dispatcher = dispatcher;
    this.#displayFd = displayFd;
    this.#onLost = onLost;
    this.#context = glib().g_main_context_default();
    // Other threads wake a context only while it has an owner.
    if (!glib().g_main_context_acquire(this.#context)) {
      throw new MullionError(
        'invalid-state',
        "Another thread runs GLib's main context. Use the x11 or wayland backend.",
      );
    }
    this.#epoll = libc().epoll_create1(O_CLOEXEC);
    if (this.#epoll < 0) throw new MullionError('system', `Cannot create an epoll: ${lastErrorName()}.`);
    this.#watch = dispatcher.addDescriptor(this.#epoll, this.#run, { priority: Priority.input, keepAlive: false });
    callWatchers.add(this.#wake);
    this.#wake();
  }

  setKeepAlive(keepAlive: boolean): void {
    this.#watch.setKeepAlive(keepAlive);
  }

  /** Runs `task` outside C, after those before it. */
  later(task: () => unknown): void {
    this.#news.push(task);
    this.#wake();
  }

  /** Calls `watcher` outside C whenever GLib has run, until the result is called. */
  afterEachTurn(watcher: () => void): () => void {
    this.#watchers.add(watcher);
    return () => void this.#watchers.delete(watcher);
  }

  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    callWatchers.delete(this.#wake);
    for (const source of [this.#timer, this.#turn, this.#watch]) source?.remove();
    closeDescriptor(this.#epoll);
    glib().g_main_context_release(this.#context);
  }

  readonly #wake = (): void => {
    if (this.#iterating || this.#closed) return;
    this.#turn ??= this.#dispatcher.addIdle(this.#run, { priority: Priority.input });
  };

  readonly #run = (): void => {
    this.#disarm();
    this.#iterating = true;
    let busy = true;
    try {
      for (let count = 0; busy && count < MAX_ITERATIONS; count++) busy = this.#iterate();
    } finally {
      this.#iterating = false;
      if (busy) this.#wake();
    }
    for (const watcher of this.#watchers) watcher();
    for (const task of this.#news.splice(0)) if (!this.#closed) this.#dispatcher.guard(task);
    if (isHalted() && !this.#closed) this.#onLost();
  };

  /** Returns whether it dispatched anything. If not, it has armed the next turn. */
  #iterate(): boolean {
    const { g_main_context_prepare, g_main_context_query, g_main_context_check, g_main_context_dispatch } = glib();
    const [priority, timeout] = [new Int32Array(1), new Int32Array(1)];
    if (!this.#displayIsAlive()) return false;
    g_main_context_prepare(this.#context, priority);
    const query = (): number =>
      g_main_context_query(this.#context, priority[0]!, timeout, this.#polled, this.#polled.length / POLL_FD_BYTES);
    let count: number;
    while ((count = query()) * POLL_FD_BYTES > this.#polled.length) this.#polled = Buffer.alloc(count * POLL_FD_BYTES);
    glib().g_poll(this.#polled, count, 0);
    if (!this.#displayIsAlive()) return false;
    if (g_main_context_check(this.#context, priority[0]!, this.#polled, count)) {
      g_main_context_dispatch(this.#context);
      return true;
    }
    if (timeout[0] === 0) return true;
    this.#arm(count, timeout[0]!);
    return false;
  }

  /** GDK calls `_exit` when it finds a Wayland socket broken, so we must find out first. */
  #displayIsAlive(): boolean {
    const entry = Buffer.alloc(POLL_FD_BYTES);
    entry.writeInt32LE(this.#displayFd);
    if (glib().g_poll(entry, 1, 0) > 0 && entry.readUInt16LE(6) & POLL_BROKEN) halt();
    return !isHalted();
  }

  #arm(count: number, timeout: number): void {
    const wanted = new Map<number, number>();
    for (let at = 0; at < count * POLL_FD_BYTES; at += POLL_FD_BYTES) {
      const fd = this.#polled.readInt32LE(at);
      wanted.set(fd, (wanted.get(fd) ?? 0) | this.#polled.readUInt16LE(at + 4));
    }
    for (const [fd, events] of wanted) {
      libc().epoll_ctl(this.#epoll, EPOLL_CTL_ADD, fd, new Uint8Array(Uint32Array.of(events, 0, 0, 0).buffer));
    }
    this.#armed = [...wanted.keys()];
    if (timeout < 0) return;
    this.#timer = this.#dispatcher.addTimeout(timeout, this.#run, { priority: Priority.input, keepAlive: false });
  }

  /** A dispatch may close a descriptor and open another with its number, so none stays in the epoll through one. */
  #disarm(): void {
    for (const fd of this.#armed.splice(0)) libc().epoll_ctl(this.#epoll, EPOLL_CTL_DEL, fd, new Uint8Array(16));
    this.#timer?.remove();
    this.#turn?.remove();
    this.#timer = this.#turn = undefined;
  }
}
