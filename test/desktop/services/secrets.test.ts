import { describe, expect, test } from 'vitest';
import { startForTest } from '../testing/probe.js';
import {
  AWKWARD,
  failure,
  hang,
  ID,
  kill,
  launchScript,
  onceSent,
  servicesOn,
  shareDesktop,
  SHORT,
} from './support.js';

const SERVICE = ['--print-reply', '--dest=org.freedesktop.secrets', '/org/freedesktop/secrets'];
const lock = (desktop) =>
  desktop.run('dbus-send', [
    ...SERVICE,
    'org.freedesktop.Secret.Service.Lock',
    'array:objpath:/org/freedesktop/secrets/collection/login',
  ]);
const passwordField = (desktop) => desktop.getByRole('textbox').first();

describe('gnome-keyring', () => {
  const desktop = shareDesktop({ keyring: true });
  const store = (value, ...attributes) =>
    desktop().run('secret-tool', ['store', '--label=Tool', ...attributes], { input: value });

  test('secret-tool reads what is set, and the other way round', async () => {
    const { secrets } = servicesOn(desktop());
    const value = `${AWKWARD}\nsecond line`;
    await secrets.set(AWKWARD, 'old');
    await secrets.set(AWKWARD, value);
    expect(await desktop().run('secret-tool', ['lookup', '--', 'application', ID, 'key', AWKWARD])).toBe(value);
    const found = await desktop().run('secret-tool', ['search', '--all', 'application', ID]);
    expect(found.match(/^label = .*/gm)).toEqual([`label = Test: ${AWKWARD}`]);
    await store('from the tool', 'application', ID, 'key', 'theirs');
    expect(await secrets.get('theirs')).toBe('from the tool');
    expect(await secrets.get('absent')).toBeUndefined();
  });

  test('values of any length come back, in the order they were set', async () => {
    const { secrets } = servicesOn(desktop());
    const values = ['', 'x'.repeat(16), '\ufeff😀', 'y'.repeat(100_000)];
    const results = values.map((value) => Promise.all([secrets.set('value', value), secrets.get('value')]));
    expect((await Promise.all(results)).map(([, value]) => value)).toEqual(values);
  });

  test("list, delete and clear reach only the app's own", async () => {
    const [mine, theirs] = ['org.example.Mine', 'org.example.Theirs'].map(
      (id) => servicesOn(desktop(), { id }).secrets,
    );
    await store('no key', 'application', 'org.example.Mine');
    for (const key of ['c', 'a', 'b']) await mine!.set(key, key);
    await theirs!.set('a', 'other');
    expect([await mine!.delete('b'), await mine!.delete('b'), await mine!.list()]).toEqual([true, false, ['a', 'c']]);
    await mine!.clear();
    expect([await mine!.list(), await theirs!.get('a')]).toEqual([[], 'other']);
    expect(await desktop().run('secret-tool', ['lookup', 'application', 'org.example.Mine'])).toBe('no key');
  });

  test('the secret crosses the bus encrypted, and the program ends', async () => {
    const monitor = await desktop().launch('dbus-monitor', ['--binary']);
    await monitor.waitForOutput('NameLost');
    const program = await launchScript(
      desktop(),
      `await services.secrets.set('watched', 'hunter2-hunter2'); console.log(await services.secrets.get('watched'));
       await services.secrets.delete('watched');`,
      { env: { MULLION_DEBUG: 'services' } },
    );
    expect((await program.waitForExit()).code).toBe(0);
    expect(program.stdout + program.stderr).toBe('hunter2-hunter2\n');
    await monitor.waitForOutput(/watched.*GetSecret.*Delete/s);
    expect(monitor.stdout).not.toContain('hunter2');
    await monitor.close();
  });

  test('closing waits for the writes before it, and refuses later ones', async () => {
    const services = servicesOn(desktop());
    const { secrets } = services;
    const writes = Promise.allSettled([secrets.set('gone', 'a'), secrets.set('kept', 'b'), secrets.delete('gone')]);
    const closed = services.close();
    await expect(secrets.set('kept', 'late')).rejects.toEqual(failure('invalid-state'));
    await closed;
    const after = servicesOn(desktop()).secrets;
    expect([await after.get('kept'), await after.get('gone')]).toEqual(['b', undefined]);
    expect((await writes).map(({ status }) => status)).not.toContain('rejected');
  });

  test('closing does not wait for the user to unlock', async () => {
    const services = servicesOn(desktop());
    await lock(desktop());
    const refused = expect(services.secrets.set('token', 'x')).rejects.toEqual(failure('invalid-state'));
    await passwordField(desktop()).waitFor();
    await services.close();
    await refused;
    await passwordField(desktop()).fill('test');
    await desktop().keyboard.press('Enter');
    await passwordField(desktop()).waitFor({ state: 'hidden' });
  });

  test('a locked keyring prompts: Cancel is "cancelled", and the password unlocks', async () => {
    const { secrets } = servicesOn(desktop());
    await secrets.set('token', 's3cret');
    await lock(desktop());
    const refused = expect(secrets.get('token')).rejects.toEqual(failure('cancelled'));
    await desktop().getByRole('button', { name: 'Cancel' }).click();
    await refused;
    await passwordField(desktop()).waitFor({ state: 'hidden' });

    for (const [call, expected] of [
      [() => secrets.get('token'), 's3cret'],
      [() => secrets.set('new', 'x'), undefined],
    ] as const) {
      await lock(desktop());
      const result = call();
      await passwordField(desktop()).fill('test');
      await desktop().keyboard.press('Enter');
      expect(await result).toBe(expected);
      await passwordField(desktop()).waitFor({ state: 'hidden' });
    }
  });

  test('aborting during a prompt leaves the keyring running', async () => {
    const { secrets } = servicesOn(desktop());
    await secrets.set('token', 's3cret');
    await lock(desktop());
    const controller = new AbortController();
    const result = secrets.get('token', { signal: controller.signal });
    await passwordField(desktop()).waitFor();
    controller.abort(new Error('Enough'));
    await expect(result).rejects.toThrow('Enough');
    await passwordField(desktop()).fill('test');
    await desktop().keyboard.press('Enter');
    await passwordField(desktop()).waitFor({ state: 'hidden' });
    expect(await secrets.get('token')).toBe('s3cret');
  });
});

test('with no default keyring, the user makes one', async () => {
  const desktop = await startForTest();
  await desktop.launch('gnome-keyring-daemon', ['--foreground', '--components=secrets']);
  const { secrets } = servicesOn(desktop);
  await expect.poll(() => secrets.list()).toEqual([]);
  const result = secrets.set('first', 'value');
  for (const index of [0, 1]) await desktop.getByRole('textbox').nth(index).fill('new');
  await desktop.keyboard.press('Enter');
  await result;
  expect(await desktop.run('secret-tool', ['lookup', 'key', 'first'])).toBe('value');
});

test('a keyring that is absent, hung, killed in mid-call and in mid-prompt, then back', async () => {
  const desktop = await startForTest();
  const { secrets } = servicesOn(desktop);
  await expect(secrets.get('token')).rejects.toEqual(failure('unavailable', /createSecretsFile/));

  await desktop.startService('keyring');
  await secrets.set('token', 's3cret');
  hang(desktop.pidOf('keyring'));
  await expect(servicesOn(desktop, { timeout: SHORT }).secrets.get('token')).rejects.toEqual(failure('timeout'));
  const { result } = await onceSent(desktop, 'SearchItems', () => secrets.get('token'));
  await kill(desktop, 'keyring');
  await expect(result).rejects.toEqual(failure('unavailable'));

  await desktop.startService('keyring');
  expect(await secrets.get('token')).toBe('s3cret');
  await lock(desktop);
  const prompted = expect(secrets.get('token')).rejects.toEqual(failure('unavailable', /ended before/));
  await passwordField(desktop).waitFor();
  await kill(desktop, 'keyring');
  await prompted;
});
