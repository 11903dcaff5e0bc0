import { defineLibrary, ffi, type Pointer } from './ffi.js';

export const waylandClient = defineLibrary(
  { soname: 'libwayland-client.so.0', debian: 'libwayland-client0', fedora: 'libwayland-client' },
  ({ func }) => {
    const onDisplay = (name: string): ((display: Pointer) => number) => func(`int wl_display_${name}(void *)`);
    return {
      wl_display_connect_to_fd: func<(fd: number) => Pointer | null>('void *wl_display_connect_to_fd(int)'),
      wl_display_disconnect: func<(display: Pointer) => void>('void wl_display_disconnect(void *)'),
      wl_display_prepare_read: onDisplay('prepare_read'),
      wl_display_read_events: onDisplay('read_events'),
      wl_display_dispatch_pending: onDisplay('dispatch_pending'),
      wl_display_flush: onDisplay('flush'),
      wl_display_get_error: onDisplay('get_error'),
      wl_display_get_protocol_error: func<(display: Pointer, table: [Pointer | null], id: [number]) => number>(
        'uint32_t wl_display_get_protocol_error(void *, _Out_ void **, _Out_ uint32_t *)',
      ),
      wl_proxy_marshal_array_constructor_versioned: func<
        (proxy: Pointer, opcode: number, args: Pointer, table: Pointer | null, version: number) => Pointer | null
      >('void *wl_proxy_marshal_array_constructor_versioned(void *, uint32_t, void *, void *, uint32_t)'),
      wl_proxy_add_dispatcher: func<(proxy: Pointer, dispatcher: Pointer, implementation: null, data: null) => number>(
        'int wl_proxy_add_dispatcher(void *, void *, void *, void *)',
      ),
      wl_proxy_destroy: func<(proxy: Pointer) => void>('void wl_proxy_destroy(void *)'),
      dispatcherType: ffi().pointer(ffi().proto('int', ['void *', 'void *', 'uint32_t', 'void *', 'void *'])),
    };
  },
);

export interface NativeDispatcher {
  readonly address: Pointer;
  release(): void;
}

/** A `wl_dispatcher_func_t`. `onEvent` runs inside C, so it must not throw; `args` is valid until it returns. */
export function createDispatcher(onEvent: (proxy: Pointer, opcode: number, args: Pointer) => void): NativeDispatcher {
  const address = ffi().register((_data: unknown, proxy: Pointer, opcode: number, _message: unknown, args: Pointer) => {
    onEvent(proxy, opcode, args);
    return 0;
  }, waylandClient().dispatcherType);
  return { address, release: () => ffi().unregister(address) };
}

/** The protocol error that ended a connection, such as `error 3 on xdg_surface@12`. */
export function protocolErrorOf(display: Pointer): string | undefined {
  const table: [Pointer | null] = [null];
  const id: [number] = [0];
  const code = waylandClient().wl_display_get_protocol_error(display, table, id);
  if (table[0] === null) return undefined;
  return `error ${code} on ${ffi().decode(table[0], 'const char *') as string}@${id[0]}`;
}
