// Forwards a display's bytes. It has a thread of its own, because libxcb waits for the rest of a reply that has begun.
import { connect, createServer } from 'node:net';
import { parentPort, workerData } from 'node:worker_threads';

const [REPLY, PACKET_BYTES] = [1, 32];

const server = createServer((client) => {
  const upstream = connect(workerData.upstream);
  for (const socket of [client, upstream]) socket.on('error', () => {});
  client.setNoDelay().pipe(upstream);
  upstream.on('end', () => client.end());
  upstream.on('data', (bytes) => {
    const end = Atomics.load(workerData.failing, 0) ? startOfLongReply(bytes) : undefined;
    if (end === undefined) client.write(bytes);
    else client.end(bytes.subarray(0, end));
  });
});
server.listen(workerData.address, () => parentPort.postMessage(server.address()));

function startOfLongReply(packets) {
  for (let at = 0; at < packets.length; at += PACKET_BYTES) {
    if (packets[at] === REPLY && packets.readUInt32LE(at + 4) > 0) return at;
  }
  return undefined;
}
