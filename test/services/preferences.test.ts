import { chmodSync, lstatSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { failure, ID, servicesOn, write } from '../desktop/services/support.js';
import { privateHome, startScript } from './support.js';

const OPEN = `const { preferences } = createServices({ id: '${ID}' });`;

function setUp() {
  const home = privateHome();
  const { preferences, errors } = servicesOn(home);
  return { home, preferences, errors, path: join(home.env.HOME, '.config', ID, 'preferences.json') };
}

test('any JSON under any key comes back', async () => {
  const { preferences } = setUp();
  const key = fc.oneof(fc.constantFrom('__proto__', 'constructor'), fc.string({ minLength: 1 }));
  const roundTrip = fc.asyncProperty(key, fc.jsonValue({ maxDepth: 3 }), async (name, value) => {
    await preferences.set(name, value);
    expect(JSON.stringify(await preferences.get(name))).toBe(JSON.stringify(value));
    await preferences.delete(name);
    expect(await preferences.get(name)).toBeUndefined();
  });
  await fc.assert(roundTrip, { seed: 5, numRuns: 30 });
});

test.each([NaN, undefined, new Date(0), new Map(), 1n, [() => {}]])(
  '%s is refused, and the old value kept',
  async (value) => {
    const { preferences } = setUp();
    await preferences.set('key', 1);
    await expect(preferences.set('key', value)).rejects.toEqual(failure('invalid-argument', /JSON has no/));
    expect(await preferences.get('key')).toBe(1);
  },
);

test('calls keep their order across the views of a file', async () => {
  const { preferences } = setUp();
  await preferences.set('key', 'old');
  const typed = preferences.define({ defaults: { key: '' } });
  await Promise.all([typed.set('key', 'first'), preferences.set('key', 'second')]);
  expect(await typed.get('key')).toBe('second');
});

test('a value is stored as it was at the call', async () => {
  const { preferences } = setUp();
  const list = [1];
  const writing = preferences.set('list', list);
  list.pop();
  await writing;
  expect(await preferences.get('list')).toEqual([1]);
});

test('a schema gives defaults, and refuses or reports what does not fit', async () => {
  const { preferences, errors } = setUp();
  const typed = preferences.define({
    defaults: { zoom: 1, size: { width: 4 } },
    validate: { zoom: (zoom) => zoom > 0 },
  });
  for (const [key, value] of [
    ['zoom', 'big'],
    ['zoom', 0],
    ['size', {}],
    ['typo', 1],
  ]) {
    await expect(typed.set(key, value)).rejects.toEqual(failure('invalid-argument'));
  }
  await preferences.set('zoom', 'big');
  expect(await typed.getAll()).toEqual({ zoom: 1, size: { width: 4 } });
  expect(errors.splice(0)).toEqual([failure('damaged', /"zoom"/)]);
});

test('an older version is migrated, and a newer one left alone', async () => {
  const { preferences, path } = setUp();
  const first = preferences.define({ defaults: { percent: 100 } });
  await first.set('percent', 150);
  const second = preferences.define({
    version: 2,
    defaults: { zoom: 1 },
    migrate: ({ percent }) => ({ zoom: percent / 100 }),
  });
  expect(await second.update('zoom', (zoom) => zoom * 2)).toBe(3);
  await expect(first.set('percent', 1)).rejects.toEqual(failure('unsupported', /version 2/));
  expect(JSON.parse(readFileSync(path, 'utf8'))).toEqual({ format: 1, version: 2, values: { zoom: 3 } });
});

const EDITED = '{\r\n  "format": 1,\r\n  "values": { "name": "Zoë 😀" }\r\n}\r\n';

test.each([
  ['a BOM', Buffer.from(`\ufeff${EDITED}`)],
  ['UTF-16LE', Buffer.from(`\ufeff${EDITED}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(`\ufeff${EDITED}`, 'utf16le').swap16()],
  ['UTF-16 and no BOM', Buffer.from(EDITED, 'utf16le')],
])('a file with CRLF and %s reads the same', async (_, bytes) => {
  const { preferences, path } = setUp();
  write(path, bytes);
  expect(await preferences.getAll()).toEqual({ name: 'Zoë 😀' });
});

test('each damaged file is kept aside and reported', async () => {
  const { preferences, path, errors } = setUp();
  const contents = ['{"format": 1, "values": {', '', '[]', '\xff\xc0'];
  for (const content of contents) {
    write(path, Buffer.from(content, 'latin1'));
    expect(await preferences.getAll()).toEqual({});
    expect(errors.splice(0)).toEqual([failure('damaged', /is kept as/)]);
  }
  expect(contents.map((_, index) => readFileSync(`${path}.damaged-${index + 1}`, 'latin1'))).toEqual(contents);
});

test('a link into a folder of dotfiles stays a link', async () => {
  const { home, preferences, path } = setUp();
  const target = write(join(home.env.HOME, 'dotfiles/app.json'), '{"format":1,"values":{}}');
  const { mode } = statSync(target);
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path);
  await preferences.set('zoom', 2);
  expect([lstatSync(path).isSymbolicLink(), statSync(target).mode]).toEqual([true, mode]);
  expect(readFileSync(target, 'utf8')).toContain('"zoom": 2');
});

test('three processes lose no writes', async () => {
  const { home, preferences } = setUp();
  const writer = (name) =>
    `${OPEN} for (let n = 1; n <= 25; n++) { await preferences.update('total', (total = 0) => total + 1); await preferences.set('${name}', n); }`;
  expect(await Promise.all(['a', 'b', 'c'].map((name) => startScript(home, writer(name)).ended))).toEqual([0, 0, 0]);
  expect(await preferences.getAll()).toEqual({ total: 75, a: 25, b: 25, c: 25 });
});

/** Runs one write under strace, which makes a system call fail, or kills the process there. */
function writeWithFault(home, calls: string, fault: string) {
  const temporary = join(home.env.HOME, '.config', ID, '.preferences.json.new');
  const strace = [
    'strace',
    '-f',
    '-o',
    '/dev/null',
    '-P',
    temporary,
    '-e',
    `trace=${calls}`,
    '-e',
    `inject=${calls}:${fault}`,
  ];
  return startScript(
    home,
    `${OPEN} await preferences.set('value', 'new').catch((error) => console.log(error.code, error.message));`,
    strace,
  );
}

test.each(['write', 'fsync', '/^rename'])(
  'a writer that is killed at %s leaves the old value, and no lock',
  async (call) => {
    const { home, preferences, path } = setUp();
    await preferences.set('value', 'old');
    expect(await writeWithFault(home, call, 'error=EIO:signal=KILL').ended).not.toBe(0);
    expect(await preferences.get('value')).toBe('old');
    await preferences.set('value', 'next');
    expect(readdirSync(dirname(path)).sort()).toEqual(['.preferences.json.lock', 'preferences.json']);
  },
);

test('a full disk is an error that leaves the old value', async () => {
  const { home, preferences, path } = setUp();
  await preferences.set('value', 'old');
  const writer = writeWithFault(home, 'write', 'error=ENOSPC');
  await writer.ended;
  expect(writer.output()).toMatch(/^system .*ENOSPC.*free space/);
  expect(await preferences.get('value')).toBe('old');
  expect(readdirSync(dirname(path)).sort()).toEqual(['.preferences.json.lock', 'preferences.json']);
});

test('closing waits for writes', async () => {
  const home = privateHome();
  const services = servicesOn(home);
  void services.preferences.set('zoom', 2);
  await services.close();
  expect(await servicesOn(home).preferences.get('zoom')).toBe(2);
  await expect(services.preferences.get('zoom')).rejects.toEqual(failure('invalid-state'));
});

test.each([
  ['never written to', []],
  ['that holds a lock file', ['.preferences.json.lock']],
])('a damaged file in a read-only folder %s gives the defaults, and stays as it is', async (_, others) => {
  const { home, path } = setUp();
  const content = '{ "format": 1, "values": { "zoom": 2, } }';
  write(path, content);
  for (const name of others) write(join(dirname(path), name));
  chmodSync(dirname(path), 0o555);
  // Without its capabilities, root obeys permissions too.
  const wrapper = process.getuid!() === 0 ? ['setpriv', '--bounding-set=-all', '--inh-caps=-all'] : [];
  const source = `
    const reports = [];
    const services = createServices({ id: '${ID}', onError: (error) => reports.push(error.code) });
    const view = services.preferences.define({ defaults: { zoom: 1 } });
    const zoom = await view.get('zoom');
    const all = await view.getAll();
    const refusal = await view.set('zoom', 3).catch((error) => error.code);
    console.log(JSON.stringify({ zoom, all, refusal, reports }));`;
  const script = startScript(home, source, wrapper);
  await script.ended;
  chmodSync(dirname(path), 0o755);
  expect(JSON.parse(script.output())).toEqual({ zoom: 1, all: { zoom: 1 }, refusal: 'system', reports: ['damaged'] });
  expect(readFileSync(path, 'utf8')).toBe(content);
});
