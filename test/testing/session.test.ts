import { afterAll, beforeAll, expect, test } from 'vitest';
import { Session } from '../../src/testing/processes/session.js';
import { isRunning } from '../desktop/testing/processes.js';

let session: Session;
const shell = (script: string) => session.launch('sh', ['-c', script]);

beforeAll(async () => void (session = await Session.start()));
afterAll(() => session.close());

test('passes arguments, input and variables as they are', async () => {
  expect(await session.run('printf', ['%s|', '$HOME; a', '*', ''])).toBe('$HOME; a|*||');
  expect(await session.run('cat', [], { input: 'é\n' })).toBe('é\n');
  const env = await session.run('env', [], { env: { ADDED: '1', LANG: undefined } });
  expect(env).toContain('ADDED=1\n');
  expect(env).not.toMatch(/^(LANG|VITEST)=/m);
});

test('a failed run gives the exit code and the output', async () => {
  await expect(session.run('sh', ['-c', 'echo broken >&2; exit 3'])).rejects.toThrow(
    'sh exited with code 3.\nStandard output: nothing\nStandard error:\n  broken',
  );
});

test('each wait continues after the last match', async () => {
  const program = await shell('echo n=1 n=2; exec cat');
  expect((await program.waitForOutput(/n=(\d)/g))[1]).toBe('1');
  expect((await program.waitForOutput(/n=(\d)/g))[1]).toBe('2');
  await expect(program.waitForOutput('n=1', { timeout: 0 })).rejects.toThrow('It printed that earlier');
  program.write('(a+\n');
  await program.waitForOutput('(a+');
});

test('a wait that times out says what it waited for and what it saw', async () => {
  const program = await shell('echo loading; exec cat');
  await program.waitForOutput('load');
  await expect(program.waitForOutput('ready', { timeout: 10 })).rejects.toMatchObject({
    code: 'timeout',
    message:
      'Timed out after 10 ms waiting for sh to print "ready".\nStandard output:\n  loading\nStandard error: nothing',
  });
});

test('a wait ends as soon as the program does', async () => {
  const program = await shell('kill -KILL $$');
  await expect(program.waitForOutput('ready')).rejects.toThrow('to print "ready": sh was ended by SIGKILL');
});

test('closing a program ends its children, even those that ignore the signal, and no other program', async () => {
  const other = await shell('exec cat');
  const program = await shell('trap "" TERM; sleep 600 & echo $!; wait');
  const child = Number((await program.waitForOutput(/\d+\n/))[0]);
  await program.close();
  expect(await program.waitForExit()).toEqual({ code: null, signal: 'SIGKILL' });
  expect([child, other.pid].map(isRunning)).toEqual([false, true]);
});
