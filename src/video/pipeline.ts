import { withDeadline } from '../../core/deadline.js';
import type { Dispatcher, Source } from '../../core/dispatcher.js';
import { MullionError } from '../../core/errors.js';
import { EFD_CLOEXEC_NONBLOCK, eventfd } from '../../native/eventfd.js';
import { lastErrorName, type Pointer } from '../../native/ffi.js';
import {
  G_CONNECT_SWAPPED,
  gst,
  GST_FORMAT_TIME,
  GST_SEEK_FLUSH_ACCURATE,
  gstBase,
  GstMessage,
  GstState,
  GstStateChange,
  messageType,
  readGError,
} from '../../native/gstreamer.js';
import { closeDescriptor } from '../../native/libc.js';
import type { RawFrame } from './contract.js';
import { missingPlugin, startGStreamer } from './gstreamer.js';

export interface PipelineListener {
  frame(frame: RawFrame): void;
  ended(): void;
  /** Whether the network has fallen behind, or the clock must be chosen again. Playing has to stop until it is over. */
  stalled(stalled: boolean): void;
  failed(error: MullionError): void;
}

const NANOSECONDS = 1e9;
const DEADLINE = 30_000;
const SINK_SETTINGS = {
  caps: 'video/x-raw,format=BGRA,pixel-aspect-ratio=1/1',
  'emit-signals': 'true',
  // The newest frame wins here too: a busy UI thread never holds up the sound.
  'max-buffers': '1',
  drop: 'true',
  'wait-on-eos': 'false',
  qos: 'true',
};

/**
 * GStreamer's `playbin`, with no GLib main loop. Its bus and its frames each wake the dispatcher through a descriptor,
 * and calls that can wait run on pool threads. Make one of those at a time.
 */
export class Pipeline {
  readonly #playbin: Pointer;
  readonly #sink: Pointer;
  readonly #bus: Pointer;
  readonly #wake: number;
  readonly #name: string;
  readonly #listener: PipelineListener;
  readonly #watches: readonly Source[];
  #missing: string | undefined;
  #live = false;
  /** During a seek: the sequence number that it began at. */
  #seekMark = 0;
  #stopped: Error | undefined;
  #onMessage: (() => void) | undefined;

  /** `name` is the address as it may be shown. */
  static async create(
    uri: string,
    name: string,
    dispatcher: Dispatcher,
    listener: PipelineListener,
  ): Promise<Pipeline> {
    await startGStreamer();
    const api = gst();
    const made: (Pointer | null)[] = [];
    for (const factory of ['playbin', 'appsink', 'videoflip']) {
      const element = await api.gst_element_factory_make(factory, null);
      made.push(element && api.gst_object_ref_sink(element));
    }
    const [playbin, sink, flip] = made;
    try {
      if (!playbin || !sink) throw missingPlugin(`${playbin ? 'appsink' : 'playbin'} element`, 'base');
      api.gst_util_set_object_arg(playbin, 'uri', uri);
      api.g_object_set(playbin, 'video-sink', 'void *', sink, 'void *', null);
      if (flip) {
        // A phone stores its films sideways, with a tag that says so.
        api.gst_util_set_object_arg(flip, 'video-direction', 'auto');
        api.g_object_set(playbin, 'video-filter', 'void *', flip, 'void *', null);
      }
      return new Pipeline(playbin, sink, name, dispatcher, listener);
    } finally {
      for (const element of made) if (element) api.gst_object_unref(element);
    }
  }

  private constructor(
    playbin: Pointer,
    sink: Pointer,
    name: string,
    dispatcher: Dispatcher,
    listener: PipelineListener,
  ) {
    const api = gst();
    this.#wake = eventfd().eventfd(0, EFD_CLOEXEC_NONBLOCK);
    if (this.#wake < 0) throw new MullionError('system', `Cannot make a descriptor for a player (${lastErrorName()}).`);
    this.#playbin = api.gst_object_ref_sink(playbin);
    this.#sink = sink;
    this.#name = name;
    this.#listener = listener;
    this.#bus = api.gst_element_get_bus(playbin);
    for (const [property, value] of Object.entries(SINK_SETTINGS)) api.gst_util_set_object_arg(sink, property, value);
    // A JavaScript callback would make the streaming thread wait for this one. Connected swapped, the handler is called
    // as `eventfd_write(fd, sink)`: it adds some number to the counter, and its result of 0 is `GST_FLOW_OK`.
    for (const signal of ['new-preroll', 'new-sample']) {
      api.g_signal_connect_data(sink, signal, eventfd().eventfd_write, this.#wake, null, G_CONNECT_SWAPPED);
    }
    const pollfd = new Int32Array(2);
    api.gst_bus_get_pollfd(this.#bus, pollfd);
    this.#watches = [
      dispatcher.addDescriptor(pollfd[0]!, () => this.#readBus(), { keepAlive: false }),
      dispatcher.addDescriptor(this.#wake, () => this.#takeFrame(), { keepAlive: false }),
    ];
  }

  get position(): number | undefined {
    return this.#query(gst().gst_element_query_position);
  }

  get duration(): number | undefined {
    return this.#query(gst().gst_element_query_duration);
  }

  /** What GStreamer looked for and did not find, such as `H.264 decoder`. */
  get missing(): string | undefined {
    return this.#missing;
  }

  setSound(volume: number, muted: boolean): void {
    gst().gst_util_set_object_arg(this.#playbin, 'volume', String(volume));
    gst().gst_util_set_object_arg(this.#playbin, 'mute', String(muted));
  }

  async setState(state: 'paused' | 'playing'): Promise<void> {
    const result = await gst().gst_element_set_state(this.#playbin, GstState[state]);
    this.#live ||= result === GstStateChange.noPreroll;
    await this.#settled();
  }

  /** Says whether the source can seek. */
  async seek(seconds: number): Promise<boolean> {
    const to = Math.round(seconds * NANOSECONDS);
    this.#seekMark = gst().gst_util_seqnum_next();
    const done = await gst().gst_element_seek_simple(this.#playbin, GST_FORMAT_TIME, GST_SEEK_FLUSH_ACCURATE, to);
    await this.#settled();
    this.#seekMark = 0;
    return done !== 0;
  }

  /** Nothing more is reported, and a call that is waiting rejects with `reason`. */
  interrupt(reason: Error): void {
    this.#stopped ??= reason;
    for (const watch of this.#watches) watch.remove();
    this.#onMessage?.();
  }

  /** After `interrupt`, once no other call is under way. */
  async free(): Promise<void> {
    const api = gst();
    await api.gst_element_set_state(this.#playbin, GstState.null);
    api.gst_object_unref(this.#bus);
    api.gst_object_unref(this.#playbin);
    closeDescriptor(this.#wake);
  }

  async #settled(): Promise<void> {
    const arrived = new Promise<void>((resolve, reject) => {
      this.#onMessage = (): void => {
        if (this.#stopped) return reject(this.#stopped);
        const result = gst().gst_element_get_state(this.#playbin, null, null, 0);
        // The reason for a failure follows on the bus.
        if (result !== GstStateChange.async && result !== GstStateChange.failure) resolve();
      };
      this.#onMessage();
    });
    try {
      await withDeadline(arrived, { milliseconds: DEADLINE, waitingFor: this.#name });
    } finally {
      this.#onMessage = undefined;
    }
    this.#readBus();
    this.#takeFrame();
  }

  #query(query: (element: Pointer, format: number, out: [number | bigint]) => number): number | undefined {
    const out: [number | bigint] = [0];
    const known = !this.#stopped && query(this.#playbin, GST_FORMAT_TIME, out) && out[0] >= 0;
    return known ? Number(out[0]) / NANOSECONDS : undefined;
  }

  #takeFrame(): void {
    if (this.#stopped || eventfd().eventfd_read(this.#wake, new Uint8Array(8)) < 0) return;
    // Not the sink's queue: pulling from that discards the frame that a paused seek has just brought.
    const sample = gstBase().gst_base_sink_get_last_sample(this.#sink);
    if (!sample) return;
    const frame = frameOf(sample);
    gst().gst_mini_object_unref(sample);
    this.#listener.frame(frame);
  }

  #readBus(): void {
    const api = gst();
    for (let message; !this.#stopped && (message = api.gst_bus_pop(this.#bus));) {
      try {
        this.#handle(message);
      } finally {
        api.gst_mini_object_unref(message);
      }
    }
    this.#onMessage?.();
  }

  #handle(message: Pointer): void {
    const [api, type] = [gst(), messageType(message)];
    if (type === GstMessage.eos) {
      // An older one is the end that a seek is leaving behind.
      if (api.gst_message_get_seqnum(message) >= this.#seekMark) this.#listener.ended();
    } else if (type === GstMessage.error) {
      this.#listener.failed(this.#errorOf(message));
    } else if (type === GstMessage.clockLost) {
      this.#listener.stalled(true);
      this.#listener.stalled(false);
    } else if (type === GstMessage.buffering && !this.#live) {
      const percent: [number] = [0];
      api.gst_message_parse_buffering(message, percent);
      this.#listener.stalled(percent[0] < 100);
    } else if (type === GstMessage.element) {
      const structure = api.gst_message_get_structure(message);
      if (!structure || api.gst_structure_get_name(structure) !== 'missing-plugin') return;
      this.#missing ??= api.gst_structure_get_string(structure, 'name') ?? 'plug-in for this format';
    }
  }

  #errorOf(message: Pointer): MullionError {
    const out: [Pointer | null] = [null];
    gst().gst_message_parse_error(message, out, null);
    const { domain, message: reason } = readGError(out[0]!);
    gst().g_error_free(out[0]!);
    if (this.#missing) return missingPlugin(this.#missing, 'codecs');
    // The reason can quote the whole address, with its password or token.
    const shown = reason.replace(/\b[a-z][a-z\d+.-]*:\/\/[^\s"”]+/gi, this.#name.replaceAll('$', '$$$$'));
    const code = domain === 'gst-stream-error-quark' ? 'damaged' : 'unavailable';
    return new MullionError(code, `Cannot play ${this.#name}: ${shown}`);
  }
}

function frameOf(sample: Pointer): RawFrame {
  const api = gst();
  const structure = api.gst_caps_get_structure(api.gst_sample_get_caps(sample), 0);
  const [width = 0, height = 0] = ['width', 'height'].map((field) => {
    const out: [number] = [0];
    api.gst_structure_get_int(structure, field, out);
    return out[0];
  });
  const data = new Uint8Array(4 * width * height);
  api.gst_buffer_extract(api.gst_sample_get_buffer(sample), 0, data, data.length);
  return { width, height, data, format: 'bgra' };
}
