import { createWriteStream, fstatSync } from 'node:fs';
import { Socket } from 'node:net';
import { MullionError, toMullionError } from '../../../core/errors.js';
import { lastErrorName } from '../../../native/ffi.js';
import { closeDescriptor, libc, O_CLOEXEC } from '../../../native/libc.js';
import type { TransferSource } from '../../transfer/source.js';
import { READER_PATIENCE, type Wait } from '../../transfer/wait.js';

/** Reads a pipe to its end. `handOver` passes the other end to the program that has the data. */
export async function readPipe(handOver: (fd: number) => void, wait: Wait): Promise<Uint8Array> {
  const ends = new Int32Array(2);
  if (libc().pipe2(ends, O_CLOEXEC) < 0) throw new MullionError('system', `Cannot open a pipe: ${lastErrorName()}.`);
  const [reader = -1, writer = -1] = ends;
  const stream = new Socket({ fd: reader, readable: true, writable: false });
  try {
    try {
      handOver(writer);
    } finally {
      closeDescriptor(writer);
    }
    const chunks: AsyncIterator<Buffer, undefined> = stream[Symbol.asyncIterator]();
    const fail = (error: unknown): never => {
      throw toMullionError(error, 'system');
    };
    return await wait.collect(() => chunks.next().then(({ value }) => value, fail));
  } finally {
    stream.destroy();
  }
}

/** Writes one form of `source` to `fd`, and closes it. A reader may stop early or stall, and neither is our error. */
export async function writePipe(fd: number, source: TransferSource, name: string): Promise<void> {
  const bytes = await source.bytesOf(name);
  if (!bytes?.length) return closeDescriptor(fd);
  const status = fstatSync(fd);
  // A receiver may pass any descriptor, and libuv can watch only some.
  const stream =
    status.isFIFO() || status.isSocket()
      ? new Socket({ fd, readable: false, writable: true })
      : createWriteStream('', { fd });
  if (stream instanceof Socket) stream.setTimeout(READER_PATIENCE, () => stream.destroy());
  stream.on('error', () => {});
  stream.write(bytes, () => stream.destroy());
}
