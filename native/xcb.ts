import { copyBytes, defineLibrary, ffi, type Pointer } from './ffi.js';
import { libc } from './libc.js';

const XCB_REQUEST_CHECKED = 1;
const XCB_REQUEST_RAW = 2;
const GENERIC_EVENT = 35;
const PACKET_BYTES = 32;

/** The longest request that every server takes. It is also the size of libxcb's output buffer. */
export const MAX_REQUEST_BYTES = 16384;

export interface XcbAuth {
  readonly name: Uint8Array;
  readonly data: Uint8Array;
}

type Out = [Pointer | null];

export const xcb = defineLibrary({ soname: 'libxcb.so.1', debian: 'libxcb1', fedora: 'libxcb' }, (library) => {
  const { func, threaded } = library;
  const koffi = ffi();
  koffi.struct('xcb_auth_info_t', { namelen: 'int', name: 'void *', datalen: 'int', data: 'void *' });
  koffi.struct('xcb_protocol_request_t', { count: 'size_t', ext: 'void *', opcode: 'uint8_t', isvoid: 'uint8_t' });
  const iovec = koffi.struct({ base: 'void *', length: 'size_t' });
  return {
    iovec,
    // libxcb writes to the two entries before the one it is given.
    vector: (koffi.alloc(iovec, 3) as Pointer) + BigInt(2 * koffi.sizeof(iovec)),
    staging: koffi.alloc('uint8_t', MAX_REQUEST_BYTES) as Pointer,
    xcb_connect_to_fd: threaded<(fd: number, auth: (XcbAuth & { namelen: number; datalen: number }) | null) => Pointer>(
      'void *xcb_connect_to_fd(int, xcb_auth_info_t *)',
    ),
    xcb_connection_has_error: func<(connection: Pointer) => number>('int xcb_connection_has_error(void *)'),
    xcb_disconnect: func<(connection: Pointer) => void>('void xcb_disconnect(void *)'),
    xcb_get_setup: func<(connection: Pointer) => Pointer>('void *xcb_get_setup(void *)'),
    xcb_generate_id: func<(connection: Pointer) => number>('uint32_t xcb_generate_id(void *)'),
    xcb_flush: func<(connection: Pointer) => number>('int xcb_flush(void *)'),
    flushOnThread: threaded<(connection: Pointer) => number>('int xcb_flush(void *)'),
    xcb_send_request_with_fds: func<
      (connection: Pointer, flags: number, vector: Pointer, request: object, count: number, fds: number[]) => number
    >('unsigned int xcb_send_request_with_fds(void *, int, void *, xcb_protocol_request_t *, unsigned int, int *)'),
    xcb_poll_for_event: func<(connection: Pointer) => Pointer | null>('void *xcb_poll_for_event(void *)'),
    xcb_poll_for_queued_event: func<(connection: Pointer) => Pointer | null>('void *xcb_poll_for_queued_event(void *)'),
    xcb_poll_for_reply: func<(connection: Pointer, sequence: number, reply: Out, error: Out) => number>(
      'int xcb_poll_for_reply(void *, unsigned int, _Out_ void **, _Out_ void **)',
    ),
  };
});

export interface XcbRequest {
  /** The whole request as it goes on the wire, in at most `MAX_REQUEST_BYTES`. */
  readonly bytes: Buffer;
  /** A descriptor to pass along. libxcb closes it. */
  readonly fd?: number;
}

/** What `pollAnswer` will be asked for: a reply, whether a request with no reply failed, or nothing. */
export type Expected = 'reply' | 'outcome' | 'nothing';

/** Returns the request's sequence number. */
export function sendRequest(connection: Pointer, { bytes, fd }: XcbRequest, expected: Expected): number {
  const { iovec, vector, staging, xcb_send_request_with_fds } = xcb();
  if (bytes.length > MAX_REQUEST_BYTES) throw new RangeError(`An X request of ${bytes.length} bytes is too long.`);
  libc().memcpy(staging, bytes, bytes.length);
  ffi().encode(vector, iovec, { base: staging, length: bytes.length });
  const flags = XCB_REQUEST_RAW | (expected === 'nothing' ? 0 : XCB_REQUEST_CHECKED);
  const request = { count: 1, ext: null, opcode: bytes[0], isvoid: expected === 'reply' ? 0 : 1 };
  const fds = fd === undefined ? [] : [fd];
  return xcb_send_request_with_fds(connection, flags, vector, request, fds.length, fds);
}

/** Undefined until the server has dealt with the request. Never waits. */
export function pollAnswer(connection: Pointer, sequence: number): { reply?: Buffer; error?: Buffer } | undefined {
  const reply: Out = [null];
  const error: Out = [null];
  if (!xcb().xcb_poll_for_reply(connection, sequence, reply, error)) return undefined;
  if (reply[0]) return { reply: take(reply[0], PACKET_BYTES + 4 * copyBytes(reply[0], 8).readUInt32LE(4)) };
  return error[0] ? { error: take(error[0], PACKET_BYTES) } : {};
}

/** The next event or error, then the four bytes of its full sequence number, then the rest of a long one. Never waits. */
export function pollEvent(connection: Pointer, from: 'socket' | 'queue'): Buffer | undefined {
  const event = from === 'socket' ? xcb().xcb_poll_for_event(connection) : xcb().xcb_poll_for_queued_event(connection);
  if (!event) return undefined;
  const header = copyBytes(event, 8);
  return take(event, PACKET_BYTES + 4 + (header[0] === GENERIC_EVENT ? 4 * header.readUInt32LE(4) : 0));
}

/** What the server said about itself in the handshake. */
export function readSetup(connection: Pointer): Buffer {
  const setup = xcb().xcb_get_setup(connection);
  return copyBytes(setup, 8 + 4 * copyBytes(setup, 8).readUInt16LE(6));
}

function take(address: Pointer, length: number): Buffer {
  const bytes = copyBytes(address, length);
  libc().free(address);
  return bytes;
}
