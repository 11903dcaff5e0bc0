import { createDecipheriv, scryptSync } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { createSecretsFile } from '../../services/index.js';
import { AWKWARD, failure, ID, servicesOn, write } from '../desktop/services/support.js';
import { privateHome, startScript } from './support.js';

function setUp() {
  const path = join(privateHome().env.HOME, 'vault/secrets.json');
  return {
    path,
    open: (passphrase: string | (() => string) = 'café') => createSecretsFile({ id: ID, path, passphrase }),
  };
}

test('the file is private, and opens by the documented recipe', async () => {
  const { path, open } = setUp();
  const secrets = open();
  expect([await secrets.get('token'), await secrets.delete('token'), existsSync(path)]).toEqual([
    undefined,
    false,
    false,
  ]);
  await secrets.set('token', AWKWARD);
  const first = JSON.parse(readFileSync(path, 'utf8'));
  await secrets.set('token', AWKWARD);
  const file = JSON.parse(readFileSync(path, 'utf8'));
  expect([statSync(path).mode & 0o777, file.format, file.nonce === first.nonce]).toEqual([0o600, 1, false]);

  const field = (name) => Buffer.from(file[name], 'base64');
  const key = scryptSync('café', field('salt'), 32, { N: 2 ** 16, r: 8, p: 2, maxmem: 2 ** 27 });
  const cipher = createDecipheriv('aes-256-gcm', key, field('nonce')).setAuthTag(field('tag'));
  expect(JSON.parse(Buffer.concat([cipher.update(field('data')), cipher.final()]).toString())).toEqual([
    ['token', AWKWARD],
  ]);

  await secrets.set('__proto__', '');
  expect([await secrets.list(), await secrets.delete('token'), await secrets.list()]).toEqual([
    ['__proto__', 'token'],
    true,
    ['__proto__'],
  ]);
  await secrets.clear();
  expect(await secrets.list()).toEqual([]);
});

test('a wrong passphrase is denied, changes nothing, and is asked for again', async () => {
  const { path, open } = setUp();
  await open().set('token', 's3cret');
  const before = readFileSync(path);
  const ask = vi.fn().mockReturnValueOnce('wrong').mockReturnValue('cafe\u0301');
  const secrets = open(ask);
  await expect(secrets.set('token', 'other')).rejects.toEqual(failure('denied', /passphrase/));
  expect(readFileSync(path)).toEqual(before);
  expect([await secrets.get('token'), await secrets.list(), ask.mock.calls.length]).toEqual(['s3cret', ['token'], 2]);
});

test('an altered, cut or newer file is an error, and is not overwritten', async () => {
  const { path, open } = setUp();
  const secrets = open();
  await secrets.set('token', 's3cret');
  const file = JSON.parse(readFileSync(path, 'utf8'));
  const cases = [
    [JSON.stringify({ ...file, data: (file.data.startsWith('A') ? 'B' : 'A') + file.data.slice(1) }), 'damaged'],
    [JSON.stringify({ ...file, tag: file.tag.slice(0, 8) }), 'damaged'],
    [JSON.stringify(file).slice(0, 40), 'damaged'],
    [JSON.stringify({ ...file, format: 2 }), 'unsupported'],
  ];
  for (const [content, code] of cases) {
    write(path, content);
    await expect(secrets.set('token', 'other')).rejects.toEqual(failure(code));
    expect(readFileSync(path, 'utf8')).toBe(content);
  }
});

test('two processes that make the file together lose no secret', async () => {
  const home = privateHome();
  const writer = (key) => `await createSecretsFile({ id: '${ID}', passphrase: 'p' }).set('${key}', 'v');`;
  expect(await Promise.all(['a', 'b'].map((key) => startScript(home, writer(key)).ended))).toEqual([0, 0]);
  const path = join(home.env.HOME, '.local/share', ID, 'secrets.json');
  expect(await createSecretsFile({ id: ID, path, passphrase: 'p' }).list()).toEqual(['a', 'b']);
});

test('it is never a silent fallback, and needs a passphrase', async () => {
  const home = privateHome();
  await expect(servicesOn(home).secrets.set('token', 's3cret')).rejects.toEqual(failure('unavailable'));
  expect(readdirSync(home.env.HOME)).toEqual([]);
  for (const passphrase of ['', undefined]) {
    expect(() => createSecretsFile({ id: ID, passphrase })).toThrow(failure('invalid-argument', /passphrase/));
  }
});
