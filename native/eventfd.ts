import { defineLibrary } from './ffi.js';

export const EFD_CLOEXEC_NONBLOCK = 0o2004000;

export const eventfd = defineLibrary({ soname: 'libc.so.6', debian: 'libc6', fedora: 'glibc' }, ({ func, symbol }) => ({
  eventfd: func<(count: number, flags: number) => number>('int eventfd(unsigned int, int)'),
  eventfd_read: func<(fd: number, count: Uint8Array) => number>('int eventfd_read(int, void *)'),
  /** The address of `int eventfd_write(int fd, uint64_t amount)`, for C code to call. */
  eventfd_write: symbol('eventfd_write'),
}));
