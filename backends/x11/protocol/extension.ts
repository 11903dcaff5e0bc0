import type { Connection } from './connection.js';
import { queryExtension } from './requests.js';

export interface Extension {
  readonly opcode: number;
  readonly firstEvent: number;
}

export async function findExtension(connection: Connection, name: string): Promise<Extension | undefined> {
  const reply = await connection.ask(queryExtension(name));
  return reply?.[8] ? { opcode: reply.readUInt8(9), firstEvent: reply.readUInt8(10) } : undefined;
}
