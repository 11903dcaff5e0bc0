// Files as earlier releases wrote them. Add a fixture for each new format, and never change or remove one.
import { createPublicKey } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createSecretsFile, createServices } from '../services/index.js';
import { verifyRelease } from '../services/updates/manifest.js';
import { ROOT, scratch } from './cli/support.js';

const id = 'org.example.Fixture';
const fixture = (name) => readFileSync(join(ROOT, 'test/fixtures/formats', name), 'utf8');

test('opens preferences of format 1', async () => {
  const env = { XDG_CONFIG_HOME: scratch({ [`${id}/preferences.json`]: fixture('preferences-1.json') }) };
  expect(await createServices({ id, env }).preferences.getAll()).toEqual({
    zoom: 2,
    recent: ['é.txt', { pinned: true }],
  });
});

test('opens secrets of format 1', async () => {
  const path = join(scratch({ 'secrets.json': fixture('secrets-1.json') }), 'secrets.json');
  expect(await createSecretsFile({ id, path, passphrase: 'fixture' }).get('token')).toBe('not a real secret');
});

test('opens an update manifest of format 1', () => {
  const release = verifyRelease(fixture('update-1.json'), createPublicKey(fixture('update-1.pub')));
  expect(release).toMatchObject({ id, version: '1.1.0', notes: 'Starts faster', files: [{ format: 'deb' }] });
});
