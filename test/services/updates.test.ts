import { createHash, generateKeyPairSync } from 'node:crypto';
import { readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { createServices } from '../../services/index.js';
import { signRelease } from '../../services/updates/manifest.js';
import { isNewer } from '../../services/updates/version.js';
import { scratch, writeFiles } from '../cli/support.js';
import { mullionError } from '../support.js';
import { serveFolder } from './update-server.js';

const ID = 'org.example.Hello';
const OLD = '#!/bin/sh\necho old\n';
const NEW = Buffer.from(`#!/bin/sh\necho new\n#${'.'.repeat(300_000)}\n`);
const keys = generateKeyPairSync('ed25519');
const publicKey = keys.publicKey.export({ type: 'spki', format: 'pem' }) as string;
const FILE = {
  format: 'appimage',
  name: 'new.AppImage',
  size: NEW.length,
  sha256: createHash('sha256').update(NEW).digest('hex'),
};

const manifest = (changes = {}, key = keys.privateKey) =>
  signRelease(
    { id: ID, version: '1.10.0', arch: process.arch, notes: 'Faster', files: [FILE], ...changes } as never,
    key,
  );

async function setUp({ env = {}, timeout = 20_000 } = {}) {
  const site = scratch({ 'update.json': manifest(), 'new.AppImage': NEW });
  const server = await serveFolder(site);
  const home = scratch({ 'Hello.AppImage': OLD });
  const path = join(home, 'Hello.AppImage');
  const services = createServices({
    id: ID,
    timeout,
    env: { APPIMAGE: path, APPDIR: dirname(process.execPath), ...env },
  });
  onTestFinished(() => services.close());
  const check = (options = {}) =>
    services.updates.check({ url: `${server.url}/update.json`, publicKey, currentVersion: '1.9.0', ...options });
  const expectUntouched = () =>
    expect([readdirSync(home), readFileSync(path, 'utf8')]).toEqual([['Hello.AppImage'], OLD]);
  return { site, server, home, path, services, check, expectUntouched };
}

test('asks only when told to, and replaces the AppImage in one step', async () => {
  const { server, home, path, services, check } = await setUp();
  expect([typeof services.updates.check, server.requests]).toEqual(['function', []]);
  const update = (await check())!;
  expect(update).toMatchObject({ version: '1.10.0', notes: 'Faster', installable: true });
  expect(server.requests).toEqual(['update.json']);

  const seen: unknown[][] = [];
  await update.install({ onProgress: (received, total) => seen.push([received, total, readFileSync(path, 'utf8')]) });
  expect(seen.at(-1)).toEqual([NEW.length, NEW.length, OLD]);
  expect(readFileSync(path).equals(NEW)).toBe(true);
  expect([statSync(path).mode & 0o777, readdirSync(home)]).toEqual([0o755, ['Hello.AppImage']]);
});

test('offers no version that is the same or older', async () => {
  const { check } = await setUp();
  expect([await check({ currentVersion: '1.10.0' }), await check({ currentVersion: '2.0.0-beta' })]).toEqual([
    undefined,
    undefined,
  ]);
  const rising = [
    '0.9.0',
    '1.0.0-2',
    '1.0.0-a',
    '1.0.0-a.9',
    '1.0.0-a.10',
    '1.0.0-a.b',
    '1.0.0-rc',
    '1.0.0+x',
    '1.0.10',
  ];
  for (const [i, a] of rising.entries())
    for (const [j, b] of rising.entries()) expect(isNewer(a, b), `${a} > ${b}`).toBe(i > j);
});

test.each([
  ['an edited release', manifest().replace('1.10.0', '9.10.0'), 'damaged', /not signed/],
  ['another key', manifest({}, generateKeyPairSync('ed25519').privateKey), 'damaged', /not signed/],
  ['an empty signature', JSON.stringify({ ...JSON.parse(manifest()), signature: '' }), 'damaged', /not signed/],
  ['another app', manifest({ id: 'org.example.Other' }), 'damaged', /org.example.Other/],
  ['another processor', manifest({ arch: 'mips' }), 'damaged', /mips/],
  ['a file in another folder', manifest({ files: [{ ...FILE, name: '../x' }] }), 'damaged', /incomplete/],
  ['a web page', '<html>', 'damaged', /not a manifest/],
  ['a huge file', ' '.repeat(2 ** 21), 'damaged', /too large/],
  ['a later format', '{"format":2}', 'unsupported', /format 2/],
])('refuses a manifest: %s', async (_, text, code, message) => {
  const { site, check } = await setUp();
  writeFiles(site, { 'update.json': text });
  await expect(check()).rejects.toEqual(mullionError(code, message));
});

test.each([
  ['has one byte changed', (response) => response.end(Buffer.from(NEW).fill('!', 999, 1000)), 'damaged'],
  ['is short', (response) => response.end(NEW.subarray(1)), 'damaged'],
  ['is long and has no end', (response) => response.write(Buffer.concat([NEW, NEW])), 'damaged'],
  ['breaks off', (response) => response.write(NEW.subarray(9), () => response.destroy()), 'unavailable'],
  ['is missing', (response) => response.writeHead(404).end(), 'unavailable'],
])('keeps the app when the download %s', async (_, fault, code) => {
  const { server, check, expectUntouched } = await setUp();
  server.faults['new.AppImage'] = fault;
  await expect((await check())!.install()).rejects.toEqual(mullionError(code));
  expectUntouched();
});

test('can be aborted in mid-download, and gives up on a silent or absent server', async () => {
  const { server, check, expectUntouched } = await setUp();
  server.faults['new.AppImage'] = (response) => response.write(NEW.subarray(9));
  const stop = new AbortController();
  await expect((await check())!.install({ signal: stop.signal, onProgress: () => stop.abort('enough') })).rejects.toBe(
    'enough',
  );
  expectUntouched();

  const hasty = await setUp({ timeout: 200 });
  hasty.server.faults['update.json'] = () => {};
  await expect(hasty.check()).rejects.toEqual(mullionError('timeout'));
  server.close();
  await expect(check()).rejects.toEqual(mullionError('unavailable', /Cannot fetch/));
});

test('leaves alone the AppImage of a program that merely started this one', async () => {
  const { check, expectUntouched } = await setUp({ env: { APPDIR: scratch() } });
  const update = (await check())!;
  expect(update.installable).toBe(false);
  await expect(update.install()).rejects.toEqual(mullionError('unsupported'));
  expectUntouched();
});

test('downloads through a link, and reports a folder that cannot be written', async () => {
  const { home, path, check } = await setUp();
  const update = (await check())!;
  symlinkSync(path, join(home, 'link'));
  await update.download('appimage', join(home, 'link'));
  expect(statSync(path).size).toBe(NEW.length);
  await expect(update.download('appimage', join(home, 'no/such'))).rejects.toEqual(mullionError('system'));
  await expect(update.download('deb', path)).rejects.toEqual(mullionError('invalid-argument', /It has: appimage/));
});

test.each([
  [{ url: 'file:///update.json' }, /https:/],
  [{ publicKey: 'abc' }, /Ed25519/],
  [{ publicKey: keys.privateKey.export({ type: 'pkcs8', format: 'pem' }) }, /is a private key/],
  [{ currentVersion: 'v1' }, /1\.2\.3/],
])('refuses bad options before it asks anything: %#', async (options, message) => {
  const { server, check } = await setUp();
  await expect(check(options)).rejects.toEqual(mullionError('invalid-argument', message));
  expect(server.requests).toEqual([]);
});
