// A program of its own, so that Orca never waits for a test that is busy. It listens on the socket that it is given,
// in place of speech-dispatcher, and prints each utterance as a line of JSON.
import { createServer } from 'node:net';
import { SsipConnection } from './connection.js';

function record(utterance: string): void {
  if (utterance) process.stdout.write(`${JSON.stringify(utterance)}\n`);
}

let clients = 0;
const server = createServer((socket) => {
  clients++;
  const connection = new SsipConnection(clients, (text) => socket.write(text), record);
  socket.setEncoding('utf8');
  socket.on('data', (text: string) => connection.receive(text));
  // Orca is ended by SIGKILL.
  socket.on('error', () => {});
  console.error('Connected');
});
server.listen(process.argv[2], () => console.error('Listening'));
