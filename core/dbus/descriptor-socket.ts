import { Duplex } from 'node:stream';
import { receiveWithDescriptors } from '../../native/socket-messages.js';
import { closeDescriptor } from '../../native/libc.js';
import { type DescriptorWatch, watchDescriptor } from '../descriptor-watch.js';
import { closeAll, SendQueue, wouldBlock } from './send-queue.js';

const chunk = Buffer.allocUnsafe(65_536);

/** A socket that carries descriptors beside its bytes, which Node's own cannot. */
export class DescriptorSocket extends Duplex {
  /** Those that no message has claimed yet, in the order they came. */
  readonly received: number[] = [];
  readonly #fd: number;
  readonly #queue: SendQueue;
  readonly #watch: DescriptorWatch;

  constructor(fd: number) {
    super();
    this.#fd = fd;
    this.#queue = new SendQueue(fd, (error) => this.destroy(error));
    const onReady = (): void => void setImmediate(() => this.#receive());
    this.#watch = watchDescriptor(fd, { readable: true, writable: false, keepAlive: false, onReady });
  }

  /** The handshake asks the bus for descriptors when a stream has a method of this name. */
  writeWithFds(bytes: Buffer, descriptors: readonly number[]): void {
    if (!this.destroyed) this.#queue.add(bytes, descriptors);
  }

  override _write(data: Buffer, _encoding: BufferEncoding, done: () => void): void {
    this.#queue.add(data);
    done();
  }

  override _read(): void {}

  override _destroy(error: Error | null, done: (error?: Error | null) => void): void {
    this.#queue.close();
    this.#watch.stop();
    closeAll(this.received);
    closeDescriptor(this.#fd);
    done(error);
  }

  #receive(): void {
    if (this.destroyed) return;
    try {
      const { length, descriptors } = receiveWithDescriptors(this.#fd, chunk);
      this.received.push(...descriptors);
      if (length === 0) this.destroy();
      else this.push(Buffer.from(chunk.subarray(0, length)));
    } catch (error) {
      if (!wouldBlock(error)) this.destroy(error as Error);
    }
  }
}
