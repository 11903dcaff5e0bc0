import { defineLibrary, ffi, lastErrorName } from './ffi.js';

const SOL_SOCKET = 1;
const SCM_RIGHTS = 1;
const MSG_NOSIGNAL = 0x4000;
const MSG_CMSG_CLOEXEC = 0x4000_0000;
/** The most that the kernel passes with one message. */
const MAX_DESCRIPTORS = 253;

const bindings = defineLibrary({ soname: 'libc.so.6', debian: 'libc6', fedora: 'glibc' }, ({ func }) => {
  const koffi = ffi();
  const span = koffi.struct({ base: 'void *', length: 'size_t' });
  // A name can be declared only once in a process, which may hold two copies of this module.
  const name = `msghdr_${Math.random().toString(36).slice(2)}`;
  koffi.struct(name, {
    address: 'void *',
    addressLength: 'uint32_t',
    spans: koffi.pointer(span),
    spanCount: 'size_t',
    control: 'void *',
    controlLength: 'size_t',
    flags: 'int',
  });
  type Transfer = (fd: number, header: object, flags: number) => number;
  return {
    word: koffi.sizeof('size_t'),
    sendmsg: func<Transfer>(`long sendmsg(int, ${name} *, int)`),
    recvmsg: func<Transfer>(`long recvmsg(int, ${name} *, int)`),
  };
});

/** Like `writeSync`, with descriptors that arrive with the first byte. */
export function sendWithDescriptors(fd: number, bytes: Uint8Array, descriptors: readonly number[]): number {
  const { word, sendmsg } = bindings();
  // cmsghdr: a length of one word, the level, the type, then the descriptors.
  const control = Buffer.alloc(word + 8 + 4 * descriptors.length);
  control.writeUInt32LE(control.length, 0);
  [SOL_SOCKET, SCM_RIGHTS, ...descriptors].forEach((value, index) => control.writeInt32LE(value, word + 4 * index));
  return checked(sendmsg(fd, header(bytes, control), MSG_NOSIGNAL));
}

/** Like `readSync`, which would have the kernel close the descriptors that came with the bytes. */
export function receiveWithDescriptors(fd: number, into: Uint8Array): { length: number; descriptors: number[] } {
  const { word, recvmsg } = bindings();
  const control = Buffer.alloc(word + 8 + 4 * MAX_DESCRIPTORS);
  const length = checked(recvmsg(fd, header(into, control), MSG_CMSG_CLOEXEC));
  const descriptors: number[] = [];
  if (control.readInt32LE(word) === SOL_SOCKET && control.readInt32LE(word + 4) === SCM_RIGHTS) {
    for (let at = word + 8; at < control.readUInt32LE(0); at += 4) descriptors.push(control.readInt32LE(at));
  }
  return { length, descriptors };
}

function header(bytes: Uint8Array, control: Uint8Array): object {
  const spans = { base: bytes, length: bytes.length };
  return { address: null, addressLength: 0, spans, spanCount: 1, control, controlLength: control.length, flags: 0 };
}

function checked(result: number): number {
  if (result >= 0) return result;
  const code = lastErrorName();
  throw Object.assign(new Error(code), { code });
}
