import { setMaxListeners } from 'node:events';
import type { Dispatcher } from '../../core/dispatcher.js';
import { Emitter, type Unsubscribe } from '../../core/emitter.js';
import { MullionError } from '../../core/errors.js';
import type { Clipboard, ClipboardEvents, TransferContent } from './contract.js';
import { OfferReader, type Offer } from './offer.js';
import { TransferSource } from './source.js';
import { Wait } from './wait.js';

export type SelectionName = 'clipboard' | 'primary';

/** The part of a clipboard that a backend writes. */
export interface SelectionDriver {
  /** Whether the display has this selection at the moment. Default: true. */
  readonly supported?: boolean;
  current(wait: Wait): Promise<Offer | undefined>;
  /** Resolves once other programs can see the change. Without a source, it clears the selection. */
  own(source: TransferSource | undefined, wait: Wait): Promise<void>;
}

export type OpenSelection = (onChange: () => void) => SelectionDriver | undefined;

/** A clipboard or primary selection on any backend. */
export class BaseClipboard extends OfferReader implements Clipboard {
  protected readonly ended: AbortSignal;
  readonly #name: SelectionName;
  readonly #dispatcher: Dispatcher;
  readonly #events: Emitter<ClipboardEvents>;
  readonly #driver: SelectionDriver | undefined;
  /** Writes take effect in order, and a read sees the writes before it, awaited or not. */
  #writes: Promise<unknown> = Promise.resolve();

  constructor(name: SelectionName, dispatcher: Dispatcher, ended: AbortSignal, open: OpenSelection) {
    super();
    // Each read in progress listens.
    setMaxListeners(0, ended);
    this.ended = ended;
    this.#name = name;
    this.#dispatcher = dispatcher;
    this.#events = new Emitter(dispatcher);
    this.#driver = ended.aborted ? undefined : open(() => this.#events.emit('change', undefined));
  }

  get supported(): boolean {
    return this.#driver !== undefined && this.#driver.supported !== false;
  }

  on<Name extends keyof ClipboardEvents>(name: Name, listener: (event: ClipboardEvents[Name]) => unknown): Unsubscribe {
    return this.#events.on(name, listener);
  }

  async write(content: TransferContent): Promise<void> {
    await this.#own(new TransferSource(content, this.#dispatcher));
  }

  writeText(text: string): Promise<void> {
    return this.write({ text });
  }

  clear(): Promise<void> {
    return this.#own(undefined);
  }

  protected async findOffer(wait: Wait): Promise<Offer | undefined> {
    await this.#writes;
    return this.#usableDriver().current(wait);
  }

  #own(source: TransferSource | undefined): Promise<void> {
    const done = this.#writes.then(() => this.#usableDriver().own(source, new Wait({}, this.ended)));
    this.#writes = done.catch(() => {});
    return done;
  }

  #usableDriver(): SelectionDriver {
    this.ended.throwIfAborted();
    if (this.#driver && this.supported) return this.#driver;
    const what = this.#name === 'primary' ? 'primary selection' : 'clipboard';
    throw new MullionError('unsupported', `This display has no ${what}. Check its "supported" property first.`);
  }
}
