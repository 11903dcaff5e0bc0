import { writeSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { toMullionError } from '../../core/errors.js';
import { copyBytes, defineLibrary, lastErrorName, viewBytes } from '../../native/ffi.js';
import { mullionError, openPipe, runScript, turns } from '../support.js';

const LIBC = { soname: 'libc.so.6', debian: 'libc6', fedora: 'glibc' };

const libc = defineLibrary(LIBC, ({ func, threaded, symbol }) => ({
  strdup: func('void *strdup(const char *)'),
  free: func('void free(void *)'),
  chdir: func('int chdir(const char *)'),
  poll: threaded('int poll(void *, unsigned long, int)'),
  environ: symbol('environ'),
}));

test('a library is bound once, on first use', () => {
  const bind = vi.fn(({ func }) => ({ abs: func('int abs(int)') }));
  const library = defineLibrary(LIBC, bind);
  expect(bind).not.toHaveBeenCalled();
  expect([library().abs(-3), library().abs(4)]).toEqual([3, 4]);
  expect(bind).toHaveBeenCalledOnce();
});

test('importing the platform entry point does not load the FFI package', async () => {
  const printed = await runScript(`
    import { readFileSync } from 'node:fs';
    import 'mullion/platform';
    import { ffi } from './dist/native/ffi.js';
    const loaded = () => readFileSync('/proc/self/maps', 'utf8').includes('koffi.node');
    console.log(loaded(), ffi() && loaded());`);
  expect(printed).toBe('false true\n');
});

test('a missing library names its packages', () => {
  const absent = defineLibrary({ soname: 'libabsent.so.1', debian: 'libabsent1', fedora: 'absent-libs' }, () => ({}));
  const load = vi.fn(absent);
  expect(load).toThrow();
  expect(toMullionError(load.mock.results[0].value, 'system')).toEqual(
    mullionError('missing-library', /libabsent\.so\.1.*libabsent1.*absent-libs/),
  );
});

test('a view shares C memory and a copy does not', () => {
  const address = libc().strdup('abc');
  const copy = copyBytes(address, 3);
  viewBytes(address, 3).write('X');
  expect([String(copy), String(copyBytes(address, 3))]).toEqual(['abc', 'Xbc']);
  libc().free(address);
});

test('a symbol is an address', () => {
  expect(libc().environ).toBeGreaterThan(0n);
});

test('errno has a name', () => {
  expect([libc().chdir('/no/such/folder'), lastErrorName()]).toEqual([-1, 'ENOENT']);
  expect([libc().chdir(import.meta.filename), lastErrorName()]).toEqual([-1, 'ENOTDIR']);
});

test('a threaded call leaves the loop running while it waits, and rejects wrong arguments', async () => {
  const { reader, writer } = openPipe();
  const POLLIN = 1;
  const waiting = libc().poll(Int32Array.of(reader, POLLIN), 1, 20_000);
  await turns();
  writeSync(writer, 'x');
  expect(await waiting).toBe(1);
  await expect(libc().poll(null, 'one', 0)).rejects.toThrow(TypeError);
});
