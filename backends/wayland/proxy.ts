import { MullionError } from '../../core/errors.js';
import type { Pointer } from '../../native/ffi.js';
import { MAX_MESSAGE_BYTES, type ArgumentType } from '../../native/wayland-structs.js';
import {
  compileInterface,
  type CompiledInterface,
  type Interface,
  type Message,
  type WaylandObject,
} from './interface.js';

export type Argument = number | string | Uint8Array | WaylandProxy | null;
type Handlers = Partial<Record<string, (...args: Argument[]) => unknown>>;

export interface Request {
  readonly sender: WaylandProxy;
  readonly message: Message;
  /** One for each of the message's types; the new id is `created`. */
  readonly args: readonly Argument[];
  readonly created: WaylandProxy | undefined;
  readonly bytes: number;
}

/** Where a proxy's requests go. */
export interface Transport {
  send(request: Request): void;
  /** Frees the native object, after the requests sent so far. */
  forget(proxy: WaylandProxy): void;
}

const HEADER_BYTES = 8;

/** What every `WaylandObject` is at run time. */
export class WaylandProxy implements WaylandObject<Handlers> {
  readonly protocol: CompiledInterface;
  readonly version: number;
  /** The `wl_proxy`, from when the request that creates it is sent until it is freed. */
  pointer: Pointer | undefined;
  handlers: Handlers = {};
  readonly #transport: Transport;
  #destroyed = false;

  constructor(transport: Transport, protocol: CompiledInterface, version: number) {
    this.#transport = transport;
    this.protocol = protocol;
    this.version = version;
  }

  get destroyed(): boolean {
    return this.#destroyed;
  }

  listen(handlers: Handlers): this {
    this.handlers = handlers;
    return this;
  }

  destroy(): void {
    if (this.#destroyed) return;
    const { destructor } = this.protocol;
    if (destructor && destructor.since <= this.version) this.request(destructor, []);
    this.#destroyed = true;
    this.#transport.forget(this);
  }

  /** Checks what libwayland would end the connection or the process for, then sends. */
  request(message: Message, values: readonly unknown[]): WaylandProxy | undefined {
    const what = `${this.protocol.name}.${message.name}`;
    if (this.#destroyed) throw new MullionError('invalid-state', `Cannot send ${what}: the object is destroyed.`);
    if (message.since > this.version) {
      throw new MullionError('unsupported', `${what} needs version ${message.since}, not ${this.version}.`);
    }

    const rest = [...values];
    let created = message.creates && createProxy(this.#transport, message.creates, this.version);
    if (!created && message.types.includes('n')) {
      // A new id of no fixed interface, as in wl_registry.bind, travels after the interface's name and version.
      const [declaration, version] = rest.splice(-2) as [Interface, number];
      created = createProxy(this.#transport, declaration, version);
      rest.push(declaration.name, version);
    }
    const args = message.types.map((type, index) => {
      const value = type === 'n' ? null : rest.shift();
      if (type === 'n' || (value === null && message.nullable[index]) || fits(type, value)) return value as Argument;
      throw new MullionError('invalid-argument', `Argument ${index + 1} of ${what} must be ${EXPECTED[type]}.`);
    });
    const bytes = args.reduce<number>((sum, arg) => sum + wireSize(arg), HEADER_BYTES);
    if (bytes > MAX_MESSAGE_BYTES) {
      throw new MullionError('invalid-argument', `${what} takes ${bytes} bytes, and ${MAX_MESSAGE_BYTES} is the most.`);
    }
    this.#transport.send({ sender: this, message, args, created, bytes });
    return created;
  }
}

const EXPECTED = {
  i: 'an integer',
  u: 'an integer that is not negative',
  h: 'a descriptor',
  f: 'a finite number',
  s: 'a string without NUL',
  o: 'an object that is not destroyed',
  a: 'a Uint8Array',
};

function fits(type: ArgumentType, value: unknown): boolean {
  if (type === 's') return typeof value === 'string' && !value.includes('\0');
  if (type === 'o') return value instanceof WaylandProxy && !value.destroyed;
  if (type === 'a') return value instanceof Uint8Array;
  if (type === 'f') return Number.isFinite(value);
  return Number.isInteger(value) && (type === 'i' || (value as number) >= 0);
}

function wireSize(arg: Argument): number {
  const length = typeof arg === 'string' ? Buffer.byteLength(arg) + 1 : arg instanceof Uint8Array ? arg.length : 0;
  return 4 + Math.ceil(length / 4) * 4;
}

const classes = new Map<Interface, typeof WaylandProxy>();

export function createProxy(transport: Transport, declaration: Interface, version: number): WaylandProxy {
  const protocol = compileInterface(declaration);
  let ProxyClass = classes.get(declaration);
  if (!ProxyClass) {
    ProxyClass = class extends WaylandProxy {};
    for (const message of protocol.requests.filter((request) => request !== protocol.destructor)) {
      Object.defineProperty(ProxyClass.prototype, message.name, {
        value(this: WaylandProxy, ...values: unknown[]) {
          return this.request(message, values);
        },
      });
    }
    classes.set(declaration, ProxyClass);
  }
  return new ProxyClass(transport, protocol, version);
}
