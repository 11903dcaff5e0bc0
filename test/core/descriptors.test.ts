import { once } from 'node:events';
import { closeSync, openSync, readSync, writeSync } from 'node:fs';
import { Socket } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { Dispatcher, Priority } from '../../core/dispatcher.js';
import { countDescriptors, mullionError, openPipe, turns } from '../support.js';

const dispatcher = new Dispatcher();

function watch(fd, callback, options) {
  const source = dispatcher.addDescriptor(fd, callback, options);
  onTestFinished(() => source.remove());
  return source;
}

function readByte(fd) {
  const byte = Buffer.alloc(1);
  readSync(fd, byte);
  return byte.toString();
}

test('the callback runs for as long as there is something to read, and its promises run', async () => {
  const { reader, writer } = openPipe();
  const read = [];
  watch(reader, async () => read.push(await readByte(reader)));
  await turns();
  expect(read).toEqual([]);
  writeSync(writer, 'abc');
  await turns();
  expect([read, dispatcher.busy]).toEqual([['a', 'b', 'c'], false]);
});

test('input on a descriptor overtakes a paint that was already waiting', async () => {
  const { reader, writer } = openPipe();
  const ran = [];
  watch(reader, () => ran.push(readByte(reader)), { priority: Priority.input });
  dispatcher.addIdle(() => ran.push('paint'), { priority: Priority.paint });
  dispatcher.addIdle(() => writeSync(writer, 'k'), { priority: Priority.layout });
  await turns();
  expect(ran).toEqual(['k', 'paint']);
});

test('sources on one descriptor have their own interests, and are removed apart', async () => {
  const { writer } = openPipe();
  const seen = [];
  const first = watch(writer, (readiness) => seen.push(readiness) && first.remove(), { writable: true });
  const second = watch(writer, () => seen.push('second') === 3 && second.remove(), { writable: true });
  watch(writer, () => seen.push('readable'));
  await turns();
  expect(seen).toHaveLength(3);
  expect(seen).toEqual(expect.arrayContaining([{ readable: false, writable: true, hangUp: false }, 'second']));
});

test('a source that is ready does not run once removed, and leaves no descriptor open', async () => {
  const { reader, writer } = openPipe();
  const before = countDescriptors();
  let calls = 0;
  const source = watch(reader, () => calls++, { priority: Priority.idle });
  writeSync(writer, 'x');
  dispatcher.addIdle(() => dispatcher.addIdle(() => source.remove(), { priority: 0 }), { priority: 0 });
  await turns();
  expect([calls, countDescriptors()]).toEqual([0, before]);
});

test('a descriptor that one of Node’s streams is reading can be watched too', async () => {
  const { reader, writer } = openPipe();
  const copy = openSync(`/proc/self/fd/${reader}`, 'r');
  const stream = new Socket({ fd: copy, writable: false });
  onTestFinished(() => void stream.destroy());
  const data = once(stream, 'data');
  await turns();
  watch(copy, () => {});
  writeSync(writer, 'shared');
  expect(String(await data)).toBe('shared');
});

test('a file, a closed descriptor or no descriptor at all is refused', () => {
  const file = openSync(import.meta.filename, 'r');
  const before = countDescriptors();
  expect(() => watch(file, () => {})).toThrow(mullionError('invalid-argument', /EPERM.*socket, pipe or device/));
  expect(countDescriptors()).toBe(before);
  closeSync(file);
  for (const fd of [file, -1, 1.5, 2 ** 32 + 1, '1', undefined]) {
    expect(() => watch(fd, () => {})).toThrow(mullionError('invalid-argument', /EBADF/));
  }
});
