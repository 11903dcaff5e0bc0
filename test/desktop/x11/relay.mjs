// Forwards a display's bytes. It has a thread of its own, because libxcb waits for the rest of a reply that has begun.
import { connect, createServer } from 'node:net';
import { parentPort, workerData } from 'node:worker_threads';

const server = createServer((client) => {
  const upstream = connect(workerData.upstream);
  for (const socket of [client, upstream]) socket.on('error', () => {});
  client.setNoDelay().pipe(upstream).pipe(client);
});
server.listen(workerData.address, () => parentPort.postMessage(server.address()));
