import type { Pointer } from '../../native/ffi.js';
import { createInterfaceTable, type ArgumentType, type NativeMessage } from '../../native/wayland-structs.js';

/**
 * A protocol object. Its interface adds one method for each request; a request with a new id returns the new object.
 * Once the connection has ended, requests do nothing.
 */
export interface WaylandObject<Events = unknown> {
  readonly version: number;
  readonly destroyed: boolean;
  /** Sets the event handlers. A handler owns the descriptors and new objects that it is given. */
  listen(handlers: Partial<Events>): this;
  /** Sends `destroy` or `release` if this version has it, and drops the events still on their way. */
  destroy(): void;
}

/**
 * A libwayland signature: the version that added the message if above 1, then a letter for each argument, after `?`
 * if it may be null. A message with a new id (`n`) also names the interface that it creates.
 */
export type MessageDeclaration = string | readonly [signature: string, creates: () => Interface];

/** A protocol interface, generated or written by hand. Messages are listed in the order of their opcodes. */
export interface Interface<Instance extends WaylandObject<never> = WaylandObject<never>> {
  readonly name: string;
  readonly version: number;
  readonly requests?: Readonly<Record<string, MessageDeclaration>>;
  readonly events?: Readonly<Record<string, MessageDeclaration>>;
  /** Never exists at run time. It carries the type of this interface's objects. */
  readonly instance?: Instance;
}

export interface Message {
  readonly name: string;
  readonly opcode: number;
  readonly signature: string;
  readonly since: number;
  readonly types: readonly ArgumentType[];
  readonly nullable: readonly boolean[];
  readonly creates: Interface | undefined;
}

export interface CompiledInterface {
  readonly name: string;
  readonly requests: readonly Message[];
  readonly events: readonly Message[];
  readonly destructor: Message | undefined;
  readonly table: Pointer;
}

const compiled = new Map<Interface, CompiledInterface>();

/** Parses a declaration and builds its native table, on first use. */
export function compileInterface(declaration: Interface): CompiledInterface {
  let result = compiled.get(declaration);
  if (result) return result;
  const { name, version } = declaration;
  const requests = parseMessages(declaration.requests);
  const events = parseMessages(declaration.events);
  result = {
    name,
    requests,
    events,
    destructor: requests.find((request) => request.name === 'destroy' || request.name === 'release'),
    table: createInterfaceTable(name, version, requests.map(toNative), events.map(toNative)),
  };
  compiled.set(declaration, result);
  return result;
}

function parseMessages(declarations: Interface['requests'] = {}): Message[] {
  return Object.entries(declarations).map(([name, declaration], opcode) => {
    const [signature, creates] = typeof declaration === 'string' ? [declaration] : declaration;
    const args = signature.match(/\??[iufsonah]/g) ?? [];
    return {
      name,
      opcode,
      signature,
      since: Number.parseInt(signature, 10) || 1,
      types: args.map((arg) => arg.at(-1) as ArgumentType),
      nullable: args.map((arg) => arg.startsWith('?')),
      creates: creates?.(),
    };
  });
}

function toNative({ name, signature, types, creates }: Message): NativeMessage {
  const tables = types.map((type) => (type === 'n' && creates ? compileInterface(creates).table : null));
  return { name, signature, tables };
}
