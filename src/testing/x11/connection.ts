import { connect, type Socket } from 'node:net';
import { MullionError } from '../../../core/errors.js';
import { Waits } from '../waiting.js';

/** A request field: its width in bytes, and its value. */
export type Field = readonly [bytes: 1 | 2 | 4, value: number];

const GET_INPUT_FOCUS = 43;
const QUERY_EXTENSION = 98;
const PACKET_BYTES = 32;
const ERROR = 0;
const REPLY = 1;

/**
 * The few requests of the X protocol that faking input and reading the screen take. It shares nothing with the X11
 * backend that it is used to test, and never blocks, even when a test has stopped the server.
 */
export class XConnection {
  root = 0;
  readonly #socket: Socket;
  readonly #waits = new Waits();
  readonly #replies = new Map<number, Buffer>();
  #chunks: Buffer[] = [];
  #buffered = 0;
  #needed = 8;
  #sequence = 0;
  #refusal: MullionError | undefined;

  static async open(socketPath: string): Promise<XConnection> {
    const connection = new XConnection(socketPath);
    await connection.#until('accept a connection', () => connection.root || undefined);
    return connection;
  }

  private constructor(socketPath: string) {
    this.#socket = connect(socketPath)
      .on('data', (chunk) => this.#receive(chunk))
      .on('error', () => {})
      .on('close', () => this.#waits.changed());
    // Little-endian, protocol 11.0, no authorisation.
    this.#socket.write(Buffer.from([0x6c, 0, 11, 0, 0, 0, 0, 0, 0, 0, 0, 0]));
  }

  send(opcode: number, detail: number, fields: readonly Field[] = [], tail = ''): void {
    const length = fields.reduce((sum, [bytes]) => sum + bytes, 4) + tail.length;
    const request = Buffer.alloc(padded(length));
    let offset = request.writeUInt32LE(opcode + detail * 2 ** 8 + (request.length / 4) * 2 ** 16);
    for (const [bytes, value] of fields) offset = request.writeUIntLE(value, offset, bytes);
    request.write(tail, offset, 'latin1');
    this.#socket.write(request);
    this.#sequence = (this.#sequence + 1) & 0xffff;
  }

  async ask(opcode: number, detail: number, fields: readonly Field[] = [], tail = ''): Promise<Buffer> {
    this.send(opcode, detail, fields, tail);
    const sequence = this.#sequence;
    const reply = await this.#until('answer', () => this.#replies.get(sequence));
    this.#replies.delete(sequence);
    return reply;
  }

  /** Settles once the server has carried out every request so far. */
  async sync(): Promise<void> {
    await this.ask(GET_INPUT_FOCUS, 0);
  }

  /** The major opcode of an extension. */
  async extension(name: string): Promise<number> {
    const reply = await this.ask(QUERY_EXTENSION, 0, [[4, name.length]], name);
    if (reply.readUInt8(8)) return reply.readUInt8(9);
    throw new MullionError('unsupported', `The X server has no ${name} extension. Do not disable it.`);
  }

  close(): void {
    this.#socket.destroy();
  }

  #until<T>(action: string, result: () => T | undefined): Promise<T> {
    const check = (): T | undefined => {
      const refusal = this.#refusal;
      this.#refusal = undefined;
      if (refusal) throw refusal;
      if (this.#socket.destroyed) throw new MullionError('display-lost', "The desktop's X server has gone.");
      return result();
    };
    return this.#waits.until({ waitingFor: `the X server to ${action}`, check, seen: () => 'Is it stopped?' });
  }

  #receive(chunk: Buffer): void {
    this.#chunks.push(chunk);
    this.#buffered += chunk.length;
    if (this.#buffered < this.#needed) return;
    let data = Buffer.concat(this.#chunks);
    while (data.length >= (this.#needed = this.#packetLength(data))) {
      this.#handle(data.subarray(0, this.#needed));
      data = data.subarray(this.#needed);
    }
    this.#chunks = [data];
    this.#buffered = data.length;
    this.#waits.changed();
  }

  #packetLength(data: Buffer): number {
    if (data.length < 8) return 8;
    if (!this.root) return 8 + data.readUInt16LE(6) * 4;
    return PACKET_BYTES + (data[0] === REPLY ? data.readUInt32LE(4) * 4 : 0);
  }

  #handle(packet: Buffer): void {
    if (!this.root) this.#handleSetup(packet);
    else if (packet[0] === REPLY) this.#replies.set(packet.readUInt16LE(2), packet);
    else if (packet[0] === ERROR) {
      this.#refusal = new MullionError(
        'protocol',
        `The X server refused request ${packet[10]} with error ${packet[1]}.`,
      );
    }
  }

  #handleSetup(packet: Buffer): void {
    if (packet[0] === REPLY) {
      // The first screen follows the fixed part, the vendor's name and the pixmap formats.
      this.root = packet.readUInt32LE(40 + padded(packet.readUInt16LE(24)) + 8 * packet.readUInt8(29));
    } else {
      const reason = packet.toString('latin1', 8, 8 + packet.readUInt8(1)).trim();
      this.#refusal = new MullionError('unavailable', `The X server refused the connection: ${reason}`);
    }
  }
}

function padded(length: number): number {
  return Math.ceil(length / 4) * 4;
}
