import { writeSync } from 'node:fs';
import { lastErrorName } from '../../native/ffi.js';
import { closeDescriptor, F_DUPFD_CLOEXEC, libc } from '../../native/libc.js';
import { sendWithDescriptors } from '../../native/socket-messages.js';
import { watchDescriptor } from '../descriptor-watch.js';
import { MullionError } from '../errors.js';

const MAX_UNSENT_BYTES = 128 * 2 ** 20;

/** Writes to a socket. A write that libuv held for a hung peer would keep the process running, even after `unref`. */
export class SendQueue {
  readonly #fd: number;
  readonly #fail: (error: Error) => void;
  readonly #unsent: { bytes: Buffer; readonly descriptors: number[] }[] = [];
  #unsentBytes = 0;
  #stopWaiting: (() => void) | undefined;

  constructor(fd: number, fail: (error: Error) => void) {
    this.#fd = fd;
    this.#fail = fail;
  }

  /** The descriptors are copied, so the caller may close its own at once. */
  add(data: Buffer | string, descriptors: readonly number[] = []): void {
    const bytes = typeof data === 'string' ? Buffer.from(data) : data;
    this.#unsent.push({ bytes, descriptors: duplicate(descriptors) });
    this.#unsentBytes += bytes.length;
    if (!this.#stopWaiting) this.#send();
    if (this.#unsentBytes > MAX_UNSENT_BYTES) this.#fail(new Error('it has stopped reading'));
  }

  close(): void {
    this.#stopWaiting?.();
    for (const { descriptors } of this.#unsent.splice(0)) closeAll(descriptors);
  }

  #send(): void {
    try {
      for (let next = this.#unsent[0]; next; next = this.#unsent[0]) {
        const { bytes, descriptors } = next;
        const written = descriptors.length
          ? sendWithDescriptors(this.#fd, bytes, descriptors)
          : writeSync(this.#fd, bytes);
        closeAll(descriptors);
        this.#unsentBytes -= written;
        if (written === bytes.length) this.#unsent.shift();
        else next.bytes = bytes.subarray(written);
      }
    } catch (error) {
      if (wouldBlock(error)) this.#sendWhenWritable();
      else this.#fail(error as Error);
    }
  }

  #sendWhenWritable(): void {
    const resume = (): void => {
      if (this.#stopWaiting !== stop) return;
      stop();
      this.#send();
    };
    const onReady = (): void => void setImmediate(resume);
    const watch = watchDescriptor(this.#fd, { readable: false, writable: true, keepAlive: false, onReady });
    const stop = (): void => {
      this.#stopWaiting = undefined;
      watch.stop();
    };
    this.#stopWaiting = stop;
  }
}

export function wouldBlock(error: unknown): boolean {
  return ['EAGAIN', 'EWOULDBLOCK'].includes((error as NodeJS.ErrnoException).code ?? '');
}

/** Empties the list. */
export function closeAll(descriptors: number[]): void {
  for (const fd of descriptors.splice(0)) closeDescriptor(fd);
}

function duplicate(descriptors: readonly number[]): number[] {
  const copies: number[] = [];
  for (const fd of descriptors) {
    const copy = libc().fcntl(fd, F_DUPFD_CLOEXEC, 0);
    if (copy < 0) {
      const reason = lastErrorName();
      closeAll(copies);
      throw new MullionError('invalid-argument', `Cannot send descriptor ${fd} over D-Bus (${reason}).`);
    }
    copies.push(copy);
  }
  return copies;
}
