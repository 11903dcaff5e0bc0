import { closeSync, writeSync } from 'node:fs';
import { Socket } from 'node:net';
import { lastErrorName } from '../../native/ffi.js';
import { F_DUPFD_CLOEXEC, libc } from '../../native/libc.js';
import { watchDescriptor } from '../descriptor-watch.js';
import { MullionError } from '../errors.js';
import { connectUnixSocket } from '../unix-socket.js';
import { socketPathOf } from './address.js';

const MAX_UNSENT_BYTES = 128 * 2 ** 20;

/** Connects to the first entry of `address` that accepts. The socket never keeps the process running. */
export function openSocket(address: string): Socket {
  const failures: string[] = [];
  for (const entry of address.split(';').filter(Boolean)) {
    const socket = socketPathOf(entry);
    const result = 'path' in socket ? connectUnixSocket(socket.path) : socket;
    if ('fd' in result) return new BusSocket(result.fd).unref();
    failures.push(`${entry} (${result.failure})`);
  }
  const tried = failures.join(' or ') || 'an empty address';
  throw new MullionError('unavailable', `Cannot reach D-Bus at ${tried}. Check the address, and that the bus runs.`);
}

/** Queues its own writes: one that libuv holds for a hung peer keeps the process running, even after `unref`. */
class BusSocket extends Socket {
  readonly #fd: number;
  readonly #unsent: Buffer[] = [];
  #unsentBytes = 0;
  #stopWaiting: (() => void) | undefined;

  constructor(fd: number) {
    super({ fd });
    this.#fd = fd;
  }

  override _write(data: Buffer | string, _encoding: BufferEncoding, done: (error?: Error) => void): void {
    const bytes = typeof data === 'string' ? Buffer.from(data) : data;
    this.#unsent.push(bytes);
    this.#unsentBytes += bytes.length;
    if (!this.#stopWaiting) this.#send();
    done(this.#unsentBytes > MAX_UNSENT_BYTES ? new Error('it has stopped reading') : undefined);
  }

  override _destroy(error: Error | null, done: (error?: Error | null) => void): void {
    this.#stopWaiting?.();
    super._destroy(error, done);
  }

  #send(): void {
    try {
      for (let bytes = this.#unsent[0]; bytes && !this.destroyed; bytes = this.#unsent[0]) {
        const written = writeSync(this.#fd, bytes);
        this.#unsentBytes -= written;
        if (written === bytes.length) this.#unsent.shift();
        else this.#unsent[0] = bytes.subarray(written);
      }
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EAGAIN') this.#sendWhenWritable();
      else this.destroy(error as Error);
    }
  }

  #sendWhenWritable(): void {
    // libuv is reading the descriptor, and allows it no second watcher.
    const copy = libc().fcntl(this.#fd, F_DUPFD_CLOEXEC, 0);
    if (copy < 0) return void this.destroy(new Error(lastErrorName()));
    const resume = (): void => {
      if (this.#stopWaiting !== stop) return;
      stop();
      this.#send();
    };
    const onReady = (): void => void setImmediate(resume);
    const watch = watchDescriptor(copy, { readable: false, writable: true, keepAlive: false, onReady });
    const stop = (): void => {
      this.#stopWaiting = undefined;
      watch.stop();
      closeSync(copy);
    };
    this.#stopWaiting = stop;
  }
}
