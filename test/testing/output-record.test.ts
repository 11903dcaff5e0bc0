import { expect, test } from 'vitest';
import { OutputRecord } from '../../src/testing/orca/record.js';
import { BrlapiConnection } from '../../src/testing/speech-server/braille.js';
import type { OutputEvent } from '../../src/testing/speech-server/events.js';

/** 1,100 ms of speech. */
const SENTENCE = 'Twenty letters here.';

function recordOf(...events: OutputEvent[]) {
  return new OutputRecord(() => events.map((event) => `${JSON.stringify(event)}\n`).join(''));
}

const say = (time: number): OutputEvent => ({ kind: 'speech', time, text: SENTENCE });
const cancel = (time: number): OutputEvent => ({ kind: 'cancel', time });
const interrupted = (...events: OutputEvent[]) => recordOf(...events).speech.map((each) => each.interrupted);

test('a cancel interrupts only what the voice has not ended', () => {
  expect(interrupted(say(0), cancel(1000))).toEqual([true]);
  expect(interrupted(say(0), cancel(1200))).toEqual([false]);
});

test('an utterance waits for those before it', () => {
  expect(interrupted(say(0), say(0), say(0), cancel(1200))).toEqual([false, true, true]);
});

test('after a cancel the voice is free at once', () => {
  expect(interrupted(say(0), say(0), cancel(100), say(100), cancel(1300))).toEqual([true, true, false]);
});

test('half a line of output is left for later', () => {
  let output = '{"kind":"speech","time":1,"te';
  const record = new OutputRecord(() => output);
  expect(record.speech).toEqual([]);
  output += 'xt":"é"}\n';
  expect(record.speech).toMatchObject([{ text: 'é' }]);
});

test('a braille line that is written again is one line, unless its cursor has moved', () => {
  const write = (cursor: number): OutputEvent => ({ kind: 'braille', time: 0, text: 'Name', cursor });
  expect(recordOf(write(0), write(0), write(1)).braille.map(({ cursor }) => cursor)).toEqual([0, 1]);
});

function words(...numbers: number[]) {
  return Buffer.from(Uint32Array.from(numbers).buffer).swap32();
}

function connectDisplay() {
  const shown: object[] = [];
  const peer = { isClosed: false, write() {}, show: (text, cursor) => shown.push({ text, cursor }) };
  const connection = new BrlapiConnection(4, { ...peer, close: () => (peer.isClosed = true) });
  return { connection, shown, peer };
}

test('a write to the display is read whole, however the socket cuts it', () => {
  const { connection, shown } = connectDisplay();
  const payload = Buffer.concat([words(0x36, 1, 4, 5), Buffer.from('né  '), Buffer.alloc(4), words(3)]);
  for (const byte of Buffer.concat([words(payload.length, 0x77), payload])) connection.receive(Buffer.of(byte));
  expect(shown).toEqual([{ text: 'né', cursor: 2 }]);
});

test.each([
  ['too short', words(4, 0x77, 0x04)],
  ['too long', words(1e6, 0x77)],
])('a packet that is %s ends the connection', (_how, packet) => {
  const { connection, peer } = connectDisplay();
  connection.receive(packet);
  expect(peer.isClosed).toBe(true);
});
