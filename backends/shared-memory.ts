import { ftruncateSync } from 'node:fs';
import { MullionError } from '../core/errors.js';
import { lastErrorName, viewBytes } from '../native/ffi.js';
import {
  closeDescriptor,
  isMapFailed,
  libc,
  MAP_ANONYMOUS,
  MAP_FIXED,
  MAP_PRIVATE,
  MAP_SHARED,
  MFD_CLOEXEC,
  PROT_READ,
  PROT_WRITE,
} from '../native/libc.js';

export interface SharedMemory {
  /** Owned by the caller, who passes it to the display server and closes it. The mapping outlives it. */
  readonly fd: number;
  readonly bytes: Uint8Array;
  /** Frees the memory. A view of `bytes` that an app kept stays safe to touch. */
  release(): void;
}

const collected = new FinalizationRegistry<() => void>((unmap) => unmap());

export function createSharedMemory(length: number): SharedMemory {
  const refused = (call: string): MullionError =>
    new MullionError('system', `Cannot share ${length} bytes with the display: ${call} gave ${lastErrorName()}.`);
  const fd = libc().memfd_create('mullion-pixels', MFD_CLOEXEC);
  if (fd < 0) throw refused('memfd_create');
  try {
    ftruncateSync(fd, length);
    const address = libc().mmap(null, length, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    if (isMapFailed(address)) throw refused('mmap');
    const bytes = viewBytes(address, length);
    collected.register(bytes.buffer, () => libc().munmap(address, length));
    // Node cannot detach this buffer, so blank pages take the shared ones' place until nothing refers to it.
    const release = (): void =>
      void libc().mmap(address, length, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0);
    return { fd, bytes, release };
  } catch (error) {
    closeDescriptor(fd);
    throw error;
  }
}
