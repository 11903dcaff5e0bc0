/** The only importer of dbus-native. It loads the wire format and the handshake, and none of the package's client. */
import { createRequire } from 'node:module';
import type { Duplex } from 'node:stream';
import { messageOf, MullionError } from '../errors.js';
import type { Variant } from './signature.js';

export const MessageType = { call: 1, reply: 2, error: 3, signal: 4 } as const;
export const MessageFlag = { noReply: 1, noAutoStart: 2 } as const;

export interface Message {
  readonly type: number;
  readonly serial?: number;
  readonly flags?: number;
  readonly sender?: string;
  readonly destination?: string;
  readonly path?: string;
  readonly interface?: string;
  readonly member?: string;
  readonly errorName?: string;
  readonly replySerial?: number;
  readonly signature?: string;
  readonly body?: readonly unknown[];
  /** The descriptors that came with a message. Its values of type `h` are indexes into these. */
  readonly fds?: number[];
}

interface TypeNode {
  readonly type: string;
  readonly child: readonly TypeNode[];
}

interface Modules {
  handshake(stream: Duplex, options: object, done: (error: Error | null) => void): void;
  message: {
    marshall(message: Message): Buffer;
    unmarshalMessages(
      stream: Duplex,
      onMessage: (message: Message) => void,
      options: object,
      onError: undefined,
      onHandlerError: undefined,
      takeFds: (count: number) => number[],
    ): void;
  };
  names: Record<`isValid${'BusName' | 'InterfaceName' | 'MemberName'}`, (name: string) => boolean>;
  signature(signature: string): readonly TypeNode[];
  values: { dumpSignature(nodes: readonly TypeNode[]): string };
}

// The specification's limit for an array. The daemon disconnects a client that passes it.
const MAX_MESSAGE_BYTES = 2 ** 26;

// dbus-daemon's default limit for one message.
const MAX_DESCRIPTORS = 16;

const require = createRequire(import.meta.url);
const loaded: Partial<Modules> = {};

function library<Name extends keyof Modules>(name: Name): Modules[Name] {
  return (loaded[name] ??= require(`dbus-native/lib/${name}.js`) as Modules[Name]);
}

/** The complete types of a signature: `sa{sv}` gives `s` and `a{sv}`. */
export function splitSignature(signature: string): string[] {
  return library('signature')(signature).map((node) => library('values').dumpSignature([node]));
}

export function authenticate(stream: Duplex, done: (error: Error | null) => void): void {
  library('handshake')(stream, { authMethods: ['EXTERNAL', 'ANONYMOUS'] }, done);
}

/** Calls `onMessage` for each message. One that is malformed is an `error` event of the stream. */
export function decodeMessages(stream: Duplex, descriptors: number[], onMessage: (message: Message) => void): void {
  const options = { plainValues: true, variants: 'wrap', returnBigInt: true };
  const take = (count: number): number[] => descriptors.splice(0, count);
  library('message').unmarshalMessages(stream, onMessage, options, undefined, undefined, take);
}

/** Throws for a message that the daemon would answer by disconnecting us. */
export function encodeMessage(message: Message): { bytes: Buffer; fds: number[] } {
  try {
    const names = library('names');
    checkName(message.destination, names.isValidBusName);
    checkName(message.interface, names.isValidInterfaceName);
    checkName(message.errorName, names.isValidInterfaceName);
    checkName(message.member, names.isValidMemberName);
    checkName(message.path, Boolean);
    const fds: number[] = [];
    const body = toWire({ type: '(', child: library('signature')(message.signature ?? '') }, message.body ?? [], fds);
    if (fds.length > MAX_DESCRIPTORS) throw new RangeError(`it has more than ${MAX_DESCRIPTORS} descriptors`);
    const bytes = library('message').marshall({ ...message, body: body as unknown[], fds });
    if (bytes.length > MAX_MESSAGE_BYTES) throw new RangeError('it is larger than 64 MiB');
    return { bytes, fds };
  } catch (error) {
    // The package's own messages quote the values, which may be secret.
    const reason =
      error instanceof RangeError ? messageOf(error) : `its path or values do not fit "${message.signature}"`;
    throw new MullionError('invalid-argument', `Cannot send ${message.member ?? 'a reply'} over D-Bus: ${reason}.`);
  }
}

function checkName(name: string | undefined, isValid: (name: string) => boolean): void {
  if (name !== undefined && !isValid(name)) throw new RangeError(`"${name}" is not a valid name`);
}

/**
 * Spells out variants and dictionaries as pairs, going by the signature. The package would go by `instanceof`, and
 * Node 20 can load it twice from a linked `node_modules`.
 */
function toWire({ type, child }: TypeNode, value: unknown, fds: number[]): unknown {
  switch (type) {
    case 'h':
      if (!Number.isInteger(value)) throw new RangeError('a descriptor is a whole number');
      return fds.push(value as number) - 1;
    case 's':
      // D-Bus forbids NUL. It becomes U+FFFD, as a lone surrogate does on its way to UTF-8, so offsets stay right.
      return (value as string).replaceAll('\0', '\ufffd');
    case 'v': {
      const { signature, value: content } = value as Variant;
      return [signature, toWire(library('signature')(signature)[0]!, content, fds)];
    }
    case 'a': {
      if (ArrayBuffer.isView(value)) return value;
      const items = child[0]!.type === '{' && !Array.isArray(value) ? Object.entries(value as object) : value;
      return (items as unknown[]).map((item) => toWire(child[0]!, item, fds));
    }
    case '(':
    case '{':
      return (value as unknown[]).map((field, index) => toWire(child[index]!, field, fds));
    default:
      return value;
  }
}
