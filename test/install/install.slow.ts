// Installs the last commit as a user would: outside the checkout, with npm's registry, and not as root.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { startDesktop } from '../../src/testing/index.js';
import { AWKWARD, execute, makeFolder, removeFolder, ROOT, tool, writeFiles } from '../cli/support.js';

const NEWEST_LTS = '26';
const OLDEST = `${manifest.engines.node.replace('>=', '')}.0`;
const IS_ROOT = process.getuid!() === 0;
const AS_USER = IS_ROOT ? ['setpriv', '--reuid=65534', '--regid=65534', '--clear-groups'] : [];
const LONG = 1800_000;

const TYPES = `import { label } from 'mullion';
import { formatTree } from 'mullion/a11y';
import { createBackend } from 'mullion/platform';
import { createServices } from 'mullion/services';
import { startDesktop } from 'mullion/testing';
${['label', 'formatTree', 'createBackend', 'createServices', 'startDesktop'].map((name) => `// @ts-expect-error\n${name}(1);`).join('\n')}
`;

const top = makeFolder();
const tarball = join(top, `mullion/mullion-${manifest.version}.tgz`);
const nodeOf = (version) => join(top, `node-${version}/node_modules/node/bin/node`);
const give = (folder) => IS_ROOT && tool('chown', ['-R', '65534:65534', folder]);

async function asUser(cwd, words, node = process.execPath) {
  const inherited = Object.entries(process.env).filter(([name]) =>
    /^(https?_proxy|no_proxy|NODE_EXTRA_CA_CERTS)$/i.test(name),
  );
  const env = {
    ...Object.fromEntries(inherited),
    HOME: top,
    PATH: `${dirname(node)}:${process.env.PATH}`,
    npm_config_registry: registry,
  };
  const [command, ...args] = [...AS_USER, ...words];
  const { code, stdout, stderr } = await execute(command, args, { cwd, env });
  expect(code, `${words.join(' ')}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}

function project(name, files = {}) {
  const folder = writeFiles(join(top, name), { 'package.json': { type: 'module' }, ...files });
  give(folder);
  return folder;
}

function firstProgram() {
  const [, source] = /^```[jt]s\n(import [^`]*createApp[\s\S]*?)^```/m.exec(
    readFileSync(join(ROOT, 'README.md'), 'utf8'),
  )!;
  return source;
}

const registry = tool('npm', ['config', 'get', 'registry'], { env: process.env }).trim();

beforeAll(async () => {
  tool('git', ['clone', '--quiet', '--no-hardlinks', ROOT, join(top, 'mullion')]);
  give(top);
  await asUser(join(top, 'mullion'), ['npm', 'ci']);
  await asUser(join(top, 'mullion'), ['npm', 'pack']);
  for (const version of [OLDEST, NEWEST_LTS])
    await asUser(project(`node-${version}`), ['npm', 'install', `node@${version}`]);
}, LONG);
afterAll(() => removeFolder(top), LONG);

test('the tarball holds the built package and nothing of the workshop', () => {
  const paths = tool('tar', ['-tf', tarball]).trim().split('\n');
  expect(
    paths.filter((path) => !/^package\/(dist\/(?!examples)|assets\/|LICENSE|README|package\.json)/.test(path)),
  ).toEqual([]);
});

describe.each([
  { from: 'a tarball', args: [tarball] },
  { from: 'a tarball with scripts off', args: ['--ignore-scripts', tarball] },
  { from: 'a git URL', args: [`git+file://${join(top, 'mullion')}`] },
])('from $from', { timeout: LONG }, ({ from, args }) => {
  let folder;
  beforeAll(async () => {
    folder = project(from, { 'first.js': firstProgram(), 'first.ts': firstProgram(), 'types.ts': TYPES });
    await asUser(folder, ['npm', 'install', ...args, '@types/node@20']);
  }, LONG);

  test.each(
    [OLDEST, NEWEST_LTS].flatMap((version) => [
      [version, 'x11'],
      [version, 'wayland'],
    ]),
  )("the README's first program runs with Node %s on %s", async (version, display) => {
    // The installed command starts the desktop, so that it too belongs to the user.
    const words = [
      'node_modules/.bin/mullion',
      'inspect',
      '--display',
      display,
      '--timeout',
      '120',
      '--',
      'node',
      'first.js',
    ];
    expect(await asUser(folder, ['node', '--version'], nodeOf(version))).toContain(`v${version}`);
    expect(await asUser(folder, words, nodeOf(version))).toMatch(/^window ".+".*\n.*button "/s);
  });

  test('its types resolve for all five entry points', async () => {
    const options = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2023', '--types', 'node'];
    await asUser(folder, [join(top, 'mullion/node_modules/.bin/tsc'), ...options, 'first.ts', 'types.ts']);
  });
});

test(
  'a new app installs, passes its test, and as a .deb is installed, started and removed',
  { timeout: LONG },
  async () => {
    const [app, node] = [join(top, 'mullion-install-test'), nodeOf(NEWEST_LTS)];
    const maker = project('maker');
    await asUser(maker, ['npm', 'install', tarball]);
    await asUser(maker, ['node_modules/.bin/mullion', 'new', app, '--name', AWKWARD]);
    await asUser(app, ['npm', 'install']);
    await asUser(app, ['npm', 'ci']);
    expect(await asUser(app, ['npm', 'test'], node)).toMatch(/pass 1\n/);
    console.log(await asUser(app, ['npm', 'run', 'package', '--', '--format', 'deb', '--node', node]));

    const asRoot = (...words) => (IS_ROOT ? tool(words[0], words.slice(1)) : tool('sudo', ['-n', ...words]));
    onTestFinished(() => void asRoot('dpkg', '--purge', 'mullion-install-test'), LONG);
    const deb = join(app, 'out', readdirSync(join(app, 'out'))[0]);
    asRoot('apt-get', 'install', '-y', '--no-install-recommends', '-o', 'DPkg::Lock::Timeout=300', deb);
    removeFolder(app);
    expect(tool('dpkg', ['--verify', 'mullion-install-test'])).not.toMatch(/^\S{9} /m);
    const entry = '/usr/share/applications/org.example.MullionInstallTest.desktop';
    const desktop = await startDesktop();
    try {
      await desktop.launch('gio', ['launch', entry]);
      await desktop.getByRole('button', { name: 'Greet' }).click();
      await desktop.getByText('Hello, world').waitFor();
      expect(await desktop.snapshot()).toContain(JSON.stringify(AWKWARD));
    } finally {
      await desktop.close();
    }
    asRoot('dpkg', '--remove', 'mullion-install-test');
    expect([entry, '/usr/lib/mullion-install-test'].filter(existsSync)).toEqual([]);
  },
);
