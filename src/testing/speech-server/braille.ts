/** The server's side of BrlAPI, BRLTTY's protocol, for a display of one line that has no keys. */

/** A client names a server by how far its port is from this one. */
export const BRLAPI_FIRST_PORT = 4101;

const PROTOCOL_VERSION = 8;
const HEADER_SIZE = 8;
const LARGEST_PAYLOAD = 4096;
const NO_AUTHORIZATION = 0x4e;
const NOT_SUPPORTED = 9;
const PACKETS = {
  version: 0x76,
  authorization: 0x61,
  displaySize: 0x73,
  write: 0x77,
  setFocus: 0x46,
  acknowledgement: 0x41,
  error: 0x65,
};
/** Entering and leaving a terminal, ignoring and accepting keys, synchronizing, and setting a parameter. */
const ACKNOWLEDGED = new Set([0x74, 0x4c, 0x6d, 0x75, 0x5a, 0x5056]);
/** The fields of a write, which come in this order. */
const FIELDS = { display: 0x01, region: 0x02, text: 0x04, andMask: 0x08, orMask: 0x10, cursor: 0x20 };

interface Peer {
  write(packet: Buffer): void;
  /** `cursor` counts cells from 0. */
  show(text: string, cursor: number | undefined): void;
  close(): void;
}

export class BrlapiConnection {
  readonly #cells: number;
  readonly #peer: Peer;
  #unread = Buffer.alloc(0);

  constructor(cells: number, peer: Peer) {
    this.#cells = cells;
    this.#peer = peer;
    this.#send(PACKETS.version, PROTOCOL_VERSION);
  }

  receive(data: Buffer): void {
    this.#unread = Buffer.concat([this.#unread, data]);
    while (this.#unread.length >= HEADER_SIZE) {
      const size = this.#unread.readUInt32BE(0);
      if (size > LARGEST_PAYLOAD) return this.#peer.close();
      if (this.#unread.length < HEADER_SIZE + size) return;
      const type = this.#unread.readUInt32BE(4);
      const payload = this.#unread.subarray(HEADER_SIZE, HEADER_SIZE + size);
      this.#unread = this.#unread.subarray(HEADER_SIZE + size);
      try {
        this.#obey(type, payload);
      } catch {
        // A packet that is shorter than its fields. Speech is recorded by this process too, so it must go on.
        return this.#peer.close();
      }
    }
  }

  #obey(type: number, payload: Buffer): void {
    if (type === PACKETS.version) this.#send(PACKETS.authorization, NO_AUTHORIZATION);
    else if (type === PACKETS.displaySize) this.#send(type, this.#cells, 1);
    else if (type === PACKETS.write) this.#show(payload);
    else if (ACKNOWLEDGED.has(type)) this.#send(PACKETS.acknowledgement);
    else if (type !== PACKETS.setFocus) this.#send(PACKETS.error, NOT_SUPPORTED);
  }

  /** Orca writes the whole line each time, in UTF-8. */
  #show(payload: Buffer): void {
    let offset = 0;
    const take = (length: number): Buffer => {
      offset += length;
      return payload.subarray(offset - length, offset);
    };
    const takeNumber = (): number => take(4).readInt32BE();
    const fields = takeNumber();
    let regionSize = this.#cells;
    if (fields & FIELDS.display) take(4);
    if (fields & FIELDS.region) {
      take(4);
      regionSize = Math.abs(takeNumber());
    }
    const text = fields & FIELDS.text ? take(takeNumber()).toString() : '';
    if (fields & FIELDS.andMask) take(regionSize);
    if (fields & FIELDS.orMask) take(regionSize);
    const cursor = fields & FIELDS.cursor ? takeNumber() : 0;
    this.#peer.show(text.trimEnd(), cursor > 0 ? cursor - 1 : undefined);
  }

  #send(type: number, ...numbers: number[]): void {
    const words = [numbers.length * 4, type, ...numbers];
    const packet = Buffer.alloc(words.length * 4);
    for (const [index, word] of words.entries()) packet.writeUInt32BE(word, index * 4);
    this.#peer.write(packet);
  }
}
