// A program of its own, so that Orca never waits for a test that is busy. It takes the place of speech-dispatcher and
// of BRLTTY, and prints what Orca presents as lines of JSON.
// Usage: main.js SPEECH_SOCKET BRAILLE_CELLS
import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { BRLAPI_FIRST_PORT, BrlapiConnection } from './braille.js';
import { SsipConnection } from './connection.js';
import type { OutputEvent } from './events.js';

const speechSocket = process.argv[2];
const cells = Number(process.argv[3]);
let clients = 0;

function print(event: OutputEvent): void {
  process.stdout.write(`${JSON.stringify(event)}\n`);
}

function recordSpeech(text: string): void {
  if (text) print({ kind: 'speech', time: Date.now(), text });
}

function recordCancel(): void {
  print({ kind: 'cancel', time: Date.now() });
}

function serveSpeech(socket: Socket): void {
  clients++;
  const connection = new SsipConnection(clients, (text) => socket.write(text), recordSpeech, recordCancel);
  socket.setEncoding('utf8');
  socket.on('data', (text: string) => connection.receive(text));
  // Orca is ended by SIGKILL.
  socket.on('error', () => {});
  console.error('Connected for speech');
}

function serveBraille(socket: Socket): void {
  const connection = new BrlapiConnection(cells, {
    write: (packet) => socket.write(packet),
    show: (text, cursor) => print({ kind: 'braille', time: Date.now(), text, cursor }),
    close: () => socket.destroy(),
  });
  socket.on('data', (data: Buffer) => connection.receive(data));
  socket.on('error', () => {});
  console.error('Connected for braille');
}

await once(createServer(serveSpeech).listen(speechSocket), 'listening');
if (cells) {
  // BrlAPI's client takes a Unix socket only from the system's folder, where the user's own display is.
  const server = createServer({ noDelay: true }, serveBraille).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  console.error(`Listening for braille on 127.0.0.1:${port - BRLAPI_FIRST_PORT}`);
} else {
  console.error('Listening');
}
