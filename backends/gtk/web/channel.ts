/**
 * Scripts and messages between the app and a page.
 *
 * WebKit hands over a script's result, and a script message, as a JavaScriptCore value made in this process. But
 * JavaScriptCore aborts when it runs on the stack that koffi gives to C. So no value may ever come back that way.
 *
 * 1. Scripts for the page go out already cancelled. WebKit runs them, and drops the result unconverted.
 * 2. What the page has to say, a message or the value of an expression, is a DOM event with JSON in it.
 * 3. A listener in a script world of our own collects those, and one call there is always waiting for them.
 * 4. That call throws the batch, since an exception comes back as plain text.
 */
import { MullionError } from '../../../core/errors.js';
import type { Pointer } from '../../../native/ffi.js';
import { oneShot, PointerSlot } from '../../../native/gtk/binder.js';
import { glib, takeError } from '../../../native/gtk/glib.js';
import { AT_DOCUMENT_START, TOP_FRAME, webkit } from '../../../native/gtk/webkit.js';
import { Wait } from '../../transfer/wait.js';
import type { EvaluateOptions, WebMessage } from '../../web-view.js';
import type { MainLoop } from '../main-loop.js';
import { BATCH_MARK, deliverScript, evaluateScript, OUTBOX, PAGE_API, TAKE_BATCH, WORLD } from './page-scripts.js';

const DEFAULT_TIMEOUT = 30_000;
const SOURCE_NAME = 'mullion';

interface Evaluation {
  sent: boolean;
  resolve(value: unknown): void;
  reject(error: MullionError): void;
}

export class PageChannel {
  /** The page's focus is known to be on something other than a password field. */
  focusIsPlain = false;
  /** Stages of a load that WebKit has passed and we have yet to handle. One may be that the last page has gone. */
  unreadLoadNews = 0;
  readonly #view: Pointer;
  readonly #loop: MainLoop;
  readonly #onMessage: (message: WebMessage) => void;
  readonly #cancelled = glib().g_cancellable_new();
  readonly #ending = new AbortController();
  readonly #evaluations = new Map<unknown, Evaluation>();
  /** Waiting for the page to load. */
  readonly #unsent: (() => void)[] = [];
  /** The call that waits for a batch. Its `GCancellable` does not identify it: a later one may get the same address. */
  #listening: { readonly cancellable: Pointer } | undefined;
  #lastId = 0;

  constructor(view: Pointer, loop: MainLoop, onMessage: (message: WebMessage) => void) {
    this.#view = view;
    this.#loop = loop;
    this.#onMessage = onMessage;
    glib().g_cancellable_cancel(this.#cancelled);
    const api = webkit();
    for (const script of [
      api.webkit_user_script_new_for_world(OUTBOX, TOP_FRAME, AT_DOCUMENT_START, WORLD, null, null),
      api.webkit_user_script_new(PAGE_API, TOP_FRAME, AT_DOCUMENT_START, null, null),
    ]) {
      api.webkit_user_content_manager_add_script(api.webkit_web_view_get_user_content_manager(view), script);
      api.webkit_user_script_unref(script);
    }
  }

  async evaluate(expression: string, options: EvaluateOptions = {}): Promise<unknown> {
    const { variables = {}, signal, timeout = DEFAULT_TIMEOUT } = options;
    if (typeof expression !== 'string') throw new MullionError('invalid-argument', 'Pass the expression as a string.');
    const wait = new Wait({ signal, timeout }, this.#ending.signal);
    const id = ++this.#lastId;
    const script = evaluateScript(id, expression, variables);
    const answer = new Promise((resolve, reject) => this.#evaluations.set(id, { sent: false, resolve, reject }));
    this.#whenLoaded(() => {
      const evaluation = this.#evaluations.get(id);
      if (!evaluation) return;
      evaluation.sent = true;
      this.#run(script);
    });
    return wait.step(answer, 'the page to evaluate an expression').finally(() => this.#evaluations.delete(id));
  }

  postMessage(data: unknown): void {
    const script = deliverScript(data);
    this.#whenLoaded(() => this.#run(script));
  }

  /** Sends what was waiting, unless a page is still loading. */
  flush(): void {
    if (this.unreadLoadNews > 0 || webkit().webkit_web_view_is_loading(this.#view)) return;
    for (const send of this.#unsent.splice(0)) send();
  }

  notifyPageGone(): void {
    this.focusIsPlain = false;
    this.#stopListening();
    const error = new MullionError('invalid-state', 'The page went away before the expression had a value.');
    for (const { sent, reject } of this.#evaluations.values()) if (sent) reject(error);
  }

  listen(): void {
    if (this.#listening) return;
    const call = (this.#listening = { cancellable: glib().g_cancellable_new() });
    const onDone = oneShot(['ptr', 'ptr'], (view, result) => {
      const error = new PointerSlot();
      webkit().webkit_web_view_call_async_javascript_function_finish(view, result, error);
      const text = takeError(error)?.message ?? '';
      this.#loop.later(() => this.#listening === call && this.#receive(text));
    });
    webkit().webkit_web_view_call_async_javascript_function(
      this.#view,
      TAKE_BATCH,
      -1,
      null,
      WORLD,
      SOURCE_NAME,
      call.cancellable,
      ...onDone,
    );
  }

  close(reason: MullionError): void {
    this.#stopListening();
    this.#unsent.length = 0;
    this.#ending.abort(reason);
    glib().g_object_unref(this.#cancelled);
  }

  #whenLoaded(send: () => void): void {
    this.#unsent.push(send);
    this.flush();
  }

  #run(script: string): void {
    this.listen();
    webkit().webkit_web_view_evaluate_javascript(this.#view, script, -1, null, null, this.#cancelled, null, null);
  }

  #stopListening(): void {
    if (!this.#listening) return;
    glib().g_cancellable_cancel(this.#listening.cancellable);
    glib().g_object_unref(this.#listening.cancellable);
    this.#listening = undefined;
  }

  #receive(text: string): void {
    this.#stopListening();
    const start = text.indexOf(BATCH_MARK);
    if (start < 0) return;
    this.listen();
    const { origin, plain, packets } = JSON.parse(text.slice(start + BATCH_MARK.length)) as {
      origin: string;
      plain: boolean;
      packets: string[];
    };
    this.focusIsPlain = plain;
    for (const packet of packets.map(parsePacket)) {
      if (!packet || this.#ending.signal.aborted) continue;
      const { id, data, error } = packet;
      if (id === undefined) this.#onMessage({ data, origin });
      else if (typeof error !== 'string') this.#evaluations.get(id)?.resolve(data);
      else
        this.#evaluations.get(id)?.reject(new MullionError('protocol', `The expression failed in the page: ${error}`));
    }
  }
}

/** A page can make up any packet. */
function parsePacket(json: string): Partial<Record<'id' | 'data' | 'error', unknown>> | undefined {
  try {
    const packet: unknown = JSON.parse(json);
    return typeof packet === 'object' && packet !== null ? packet : undefined;
  } catch {
    return undefined;
  }
}
