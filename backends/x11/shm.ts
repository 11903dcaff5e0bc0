import type { PhysicalRect, PhysicalSize } from '../../core/geometry.js';
import type { Connection } from './protocol/connection.js';
import { findExtension } from './protocol/extension.js';
import { Z_PIXMAP, type ImageTarget } from './protocol/requests.js';
import { pack, request, words } from './protocol/wire.js';

const QUERY_VERSION = 0;
const DETACH = 2;
const PUT_IMAGE = 3;
const ATTACH_FD = 6;

/** MIT-SHM, from version 1.2, which passes memory by descriptor. */
export class Shm {
  readonly #connection: Connection;
  readonly #opcode: number;
  /** Whether the server has failed to attach a segment, as it does behind a relay that drops descriptors. */
  refused = false;

  static async find(connection: Connection): Promise<Shm | undefined> {
    const extension = await findExtension(connection, 'MIT-SHM');
    const version = extension && (await connection.ask(request(extension.opcode, QUERY_VERSION)));
    const recent = version && (version.readUInt16LE(8) > 1 || version.readUInt16LE(10) >= 2);
    return recent ? new Shm(connection, extension.opcode) : undefined;
  }

  private constructor(connection: Connection, opcode: number) {
    this.#connection = connection;
    this.#opcode = opcode;
  }

  /** Gives the server `fd`, to read only, and closes it here. */
  async attach(segment: number, fd: number): Promise<boolean> {
    const attached = await this.#connection.attempt({ ...request(this.#opcode, ATTACH_FD, words(segment, 1)), fd });
    this.refused ||= !attached;
    return attached;
  }

  put({ window, context, depth }: ImageTarget, segment: number, whole: PhysicalSize, rect: PhysicalRect): void {
    const { x, y, width, height } = rect;
    const geometry = pack('22222222', whole.width, whole.height, x, y, width, height, x, y);
    const source = pack('11244', depth, Z_PIXMAP, 0, segment, 0);
    this.#connection.send(request(this.#opcode, PUT_IMAGE, words(window, context), geometry, source));
  }

  detach(segment: number): void {
    this.#connection.send(request(this.#opcode, DETACH, words(segment)));
  }
}
