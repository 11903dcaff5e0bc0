import { defineLibrary, type Pointer } from './ffi.js';

export const PROT_READ = 1;
export const PROT_WRITE = 2;
export const MAP_SHARED = 1;
export const MAP_PRIVATE = 2;
export const MAP_FIXED = 0x10;
export const MAP_ANONYMOUS = 0x20;
export const MFD_CLOEXEC = 1;
export const F_GETFD = 1;
export const F_SETFD = 2;
export const F_DUPFD_CLOEXEC = 1030;
export const FD_CLOEXEC = 1;
export const LOCK_EX = 2;
export const LOCK_NB = 4;
export const O_CLOEXEC = 0o2000000;
export const RLIMIT_DATA = 2;
export const SHUT_RDWR = 2;
export const AF_UNIX = 1;
export const SOCK_STREAM = 1;
export const SOCK_NONBLOCK = 0o4000;
export const SOCK_CLOEXEC = 0o2000000;

export function isMapFailed(address: Pointer | null): boolean {
  return address === null || address === 2n ** 64n - 1n || address === 2n ** 32n - 1n;
}

export const libc = defineLibrary({ soname: 'libc.so.6', debian: 'libc6', fedora: 'glibc' }, ({ func }) => ({
  free: func<(memory: Pointer | null) => void>('void free(void *)'),
  close: func<(fd: number) => number>('int close(int)'),
  epoll_create1: func<(flags: number) => number>('int epoll_create1(int)'),
  epoll_ctl: func<(epoll: number, operation: number, fd: number, event: Uint8Array) => number>(
    'int epoll_ctl(int, int, int, void *)',
  ),
  fcntl: func<(fd: number, command: number, argument: number) => number>('int fcntl(int, int, int)'),
  flock: func<(fd: number, operation: number) => number>('int flock(int, int)'),
  getrlimit: func<(resource: number, limits: BigUint64Array) => number>('int getrlimit(int, void *)'),
  setrlimit: func<(resource: number, limits: BigUint64Array) => number>('int setrlimit(int, const void *)'),
  memcpy: func<(to: Pointer, from: Uint8Array, length: number) => Pointer>(
    'void *memcpy(void *, const void *, size_t)',
  ),
  memfd_create: func<(name: string, flags: number) => number>('int memfd_create(const char *, unsigned int)'),
  mmap: func<
    (hint: Pointer | null, length: number, protection: number, flags: number, fd: number, offset: number) => Pointer
  >('void *mmap(void *, size_t, int, int, int, long)'),
  munmap: func<(address: Pointer, length: number) => number>('int munmap(void *, size_t)'),
  pipe2: func<(ends: Int32Array, flags: number) => number>('int pipe2(void *, int)'),
  poll: func<(descriptors: Uint8Array, count: number, timeout: 0) => number>('int poll(void *, unsigned long, int)'),
  shutdown: func<(fd: number, how: number) => number>('int shutdown(int, int)'),
  socket: func<(domain: number, type: number, protocol: number) => number>('int socket(int, int, int)'),
  connect: func<(fd: number, address: Uint8Array, length: number) => number>(
    'int connect(int, const void *, unsigned int)',
  ),
}));

/** For a descriptor that C made. In a worker thread, `fs.closeSync` warns about each one that `fs` did not open. */
export function closeDescriptor(fd: number): void {
  libc().close(fd);
}

const POLLOUT = 4;

/** Whether a write to `fd` would make progress or fail at once. */
export function isWritable(fd: number): boolean {
  const pollfd = Buffer.alloc(8);
  pollfd.writeInt32LE(fd, 0);
  pollfd.writeInt16LE(POLLOUT, 4);
  return libc().poll(pollfd, 1, 0) > 0;
}
