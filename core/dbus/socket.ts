import { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { MullionError } from '../errors.js';
import { connectUnixSocket } from '../unix-socket.js';
import { socketPathOf } from './address.js';
import { DescriptorSocket } from './descriptor-socket.js';
import { SendQueue } from './send-queue.js';

/** Connects to the first entry of `address` that accepts. The socket never keeps the process running. */
export function openSocket(address: string, withDescriptors = false): Duplex {
  const failures: string[] = [];
  for (const entry of address.split(';').filter(Boolean)) {
    const socket = socketPathOf(entry);
    const result = 'path' in socket ? connectUnixSocket(socket.path) : socket;
    if ('fd' in result) return withDescriptors ? new DescriptorSocket(result.fd) : new BusSocket(result.fd).unref();
    failures.push(`${entry} (${result.failure})`);
  }
  const tried = failures.join(' or ') || 'an empty address';
  throw new MullionError('unavailable', `Cannot reach D-Bus at ${tried}. Check the address, and that the bus runs.`);
}

class BusSocket extends Socket {
  readonly #queue: SendQueue;

  constructor(fd: number) {
    super({ fd });
    this.#queue = new SendQueue(fd, (error) => this.destroy(error));
  }

  override _write(data: Buffer | string, _encoding: BufferEncoding, done: () => void): void {
    this.#queue.add(data);
    done();
  }

  override _destroy(error: Error | null, done: (error?: Error | null) => void): void {
    this.#queue.close();
    super._destroy(error, done);
  }
}
