import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { SsipConnection } from '../../src/testing/speech-server/connection.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function connect() {
  const heard: string[] = [];
  const replies: string[] = [];
  const connection = new SsipConnection(
    7,
    (text) => replies.push(text),
    (utterance) => heard.push(utterance),
  );
  return { connection, heard, replies };
}

test('a message is recorded whole, however the socket cuts it', () => {
  const { connection, heard } = connect();
  for (const character of 'SPEAK\r\n<speak>1 &lt; 2 &amp;amp;\r\n..5\nend</speak>\r\n.\r\n')
    connection.receive(character);
  expect(heard).toEqual(['1 < 2 &amp; .5 end']);
});

test('a character is recorded as itself', () => {
  const { connection, heard } = connect();
  connection.receive('CHAR space\r\nCHAR \n\r\nCHAR <\r\nKEY a\r\n');
  expect(heard).toEqual([' ', '\n', '<', 'a']);
});

test('a message begins, passes its marks and ends, and its end is told again', () => {
  const { connection, replies } = connect();
  connection.receive('SPEAK\r\n<speak><mark name="0:2"/>Hi</speak>\r\n.\r\n');
  vi.runAllTimers();
  const end = '702-1\r\n702-7\r\n702 END\r\n';
  expect(replies.slice(1, 6)).toEqual([
    '225-1\r\n225 OK MESSAGE QUEUED\r\n',
    '701-1\r\n701-7\r\n701 BEGIN\r\n',
    '700-1\r\n700-7\r\n700-0:2\r\n700 INDEX MARK\r\n',
    end,
    end,
  ]);
});

test('a cancelled message never ends, so Say All stops there', () => {
  const { connection, replies } = connect();
  connection.receive('SPEAK\r\nHi\r\n.\r\nCANCEL self\r\n');
  vi.runAllTimers();
  expect(replies.slice(2)).toEqual(['213 OK CANCELED\r\n', '703-1\r\n703-7\r\n703 CANCELED\r\n']);
});
