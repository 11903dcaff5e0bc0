import { ffi, type Pointer } from '../ffi.js';
import { defineStruct, defineTable } from './binder.js';

const atk = defineTable(
  { soname: 'libatk-1.0.so.0', debian: 'libatk1.0-0', fedora: 'atk' },
  {
    atk_object_get_type: ['long'],
    atk_socket_get_type: ['long'],
    g_type_class_ref: ['ptr', 'long'],
    g_type_query: ['void', 'long', 'mem'],
  },
);

/** What `AtkSocketClass` adds to `AtkObjectClass`. */
const SocketMethods = defineStruct<{ embed: Pointer }>({ embed: 'void *' });
/** In a `GTypeQuery`, as 32-bit words. */
const CLASS_SIZE = 4;

/**
 * Calls `onEmbed`, inside C, when a socket is given the address of another process's accessible tree. ATK leaves this
 * method for a bridge to fill in. Call it before the first socket is made, since subclasses copy it.
 */
export function watchSockets(onEmbed: (socket: Pointer, plug: string) => void): void {
  const query = new Uint32Array(6);
  atk().g_type_query(atk().atk_object_get_type(), query);
  const methods = atk().g_type_class_ref(atk().atk_socket_get_type()) + BigInt(query[CLASS_SIZE]!);
  const type = ffi().pointer(ffi().proto('void', ['void *', 'const char *']));
  SocketMethods.write(methods, { embed: ffi().register(onEmbed, type) });
}
