import { generateKeyPairSync } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createServer as createHttpServer } from 'node:http';
import { createServer as createHttpsServer } from 'node:https';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { createServer as createTlsServer } from 'node:tls';
import { inspect } from 'node:util';
import { describe, expect, onTestFinished, test } from 'vitest';
import { proxyFor } from '../../core/http/proxy-choice.js';
import { createServices } from '../../services/index.js';
import { signRelease } from '../../services/updates/manifest.js';
import { image } from '../../src/index.js';
import { execute, ROOT } from '../cli/support.js';
import { scratch, serve, showLoaded, solid, tool } from '../media/support.js';
import { mullionError } from '../support.js';
import { freePort, listen, startSocks, startTinyproxy } from './proxies.js';

const RED = solid('#f00');

/** `shown`, or the error. */
async function attempt(source, env, assets = undefined) {
  let result;
  const report = { onLoad: () => (result = 'shown'), onError: (error) => (result = error) };
  await showLoaded(image({ source, description: '', width: 8, height: 8, ...report }), { app: { env, assets } });
  return result;
}

/** tinyproxy names itself in each request that it forwards. */
async function site(answer = (response) => response.end(RED)) {
  const seen: { proxied: boolean; login?: string }[] = [];
  const { origin } = await serve(({ headers }, response) => {
    seen.push({ proxied: 'via' in headers, login: headers['proxy-authorization'] });
    answer(response);
  });
  return { origin, seen };
}

describe('the choice of a proxy is that of curl', () => {
  const both = { http_proxy: 'A', https_proxy: 'A' };
  test.each([
    ['http://a.test', { http_proxy: 'A', all_proxy: 'B' }],
    ['http://a.test', { HTTP_PROXY: 'A' }],
    ['http://a.test', { https_proxy: 'A' }],
    ['http://a.test', { http_proxy: '', ALL_PROXY: 'B' }],
    ['http://a.test', { all_proxy: 'A', ALL_PROXY: 'B' }],
    ['https://a.test', { http_proxy: 'A' }],
    ['https://a.test', { HTTPS_PROXY: 'A', all_proxy: 'B' }],
    ['https://a.test', { https_proxy: 'A', HTTPS_PROXY: 'B' }],
    ['http://a.test', { ...both, no_proxy: '*' }],
    ['http://a.test', { ...both, NO_PROXY: 'A.TEST' }],
    ['http://a.test', { ...both, no_proxy: 'b.test', NO_PROXY: 'a.test' }],
    ['http://a.test', { ...both, no_proxy: 'b.test, .a.test' }],
    ['http://a.test', { ...both, no_proxy: ',' }],
    ['https://www.a.test', { ...both, no_proxy: 'a.test.' }],
    ['http://nota.test', { ...both, no_proxy: 'a.test' }],
    ['http://localhost', both],
    ['http://localhost', { ...both, no_proxy: '127.0.0.1' }],
    ['http://127.0.0.1', { ...both, no_proxy: '127.0.0.1' }],
    ['http://127.0.0.1', { ...both, no_proxy: '0.0.1' }],
    ['http://127.0.1.1', { ...both, no_proxy: '127.0.0.0/16' }],
    ['http://127.0.1.1', { ...both, no_proxy: '127.0.0.0/24,127.0.0.0/99' }],
    ['http://[::1]', { ...both, no_proxy: 'localhost,::1' }],
  ])('for %s with %j', async (address, variables) => {
    const ports = { A: await freePort(), B: await freePort() };
    const env = Object.fromEntries(
      Object.entries(variables).map(([name, value]) => [name, value in ports ? `127.0.0.1:${ports[value]}` : value]),
    );
    // Every name leads to a closed port on loopback, and curl says which port it tried.
    const direct = await freePort();
    const url = `${address}:${direct}/`;
    const { code, stderr } = await execute('curl', ['-qsS', '--resolve', `*:${direct}:127.0.0.1`, url], { env });
    expect(code, 'Install curl.').toBe(7);
    expect(proxyFor(new URL(url), env)?.port ?? direct).toBe(Number(/port (\d+)/.exec(stderr)![1]));
  });

  test.each([
    ['proxy.test', 1080],
    ['http://proxy.test:80/', 80],
    ['HTTPS://proxy.test', 443],
    ['me:p@ss@[::1]:3128', 3128],
  ])('for the port of %s', (http_proxy, port) => {
    expect(proxyFor(new URL('http://a.test'), { http_proxy })!.port).toBe(port);
  });
});

describe('an image', () => {
  test("goes through the proxy in the app's env, which allows no tunnel to it", async () => {
    const proxy = await startTinyproxy('ConnectPort 443');
    const { origin, seen } = await site();
    expect(await attempt(origin, { http_proxy: proxy.address })).toBe('shown');
    expect(seen).toEqual([{ proxied: true }]);
  });

  test('gets a proxy anew at each redirect', async () => {
    const proxy = await startTinyproxy('BasicAuth me s3cret');
    const last = await site();
    const location = last.origin.replace('127.0.0.1', 'localhost');
    const first = await site((response) => response.writeHead(302, { location }).end());
    const env = { http_proxy: `http://me:s3%63ret@${proxy.address}`, no_proxy: 'localhost' };
    expect(await attempt(first.origin, env)).toBe('shown');
    expect(first.seen).toEqual([{ proxied: true, login: undefined }]);
    expect(last.seen).toEqual([{ proxied: false, login: undefined }]);
  });

  test('is held to the asset policy through a proxy', async () => {
    const env = { http_proxy: (await startTinyproxy()).address };
    const last = await site();
    const first = await site((response) => response.writeHead(302, { location: last.origin }).end());
    expect(await attempt(first.origin, env, { remote: [first.origin] })).toEqual(mullionError('denied', /remote/));
    expect(last.seen).toEqual([]);
    expect(await attempt(last.origin, env, { maxBytes: 10 })).toEqual(mullionError('denied', /maxBytes/));
  });

  test.each(['socks5', 'socks5h'])('goes through a %s proxy with a login', async (scheme) => {
    const proxy = await startSocks('-u', 'me', '-P', 'p@ss/');
    const { origin } = await site();
    const source = scheme === 'socks5' ? origin.replace('127.0.0.1', 'localhost') : origin;
    expect(await attempt(source, { all_proxy: `${scheme}://me:p%40ss%2F@${proxy.address}` })).toBe('shown');
    await expect.poll(proxy.log).toContain(`connected to ${new URL(origin).host}`);
  });

  const hangingUp = async () => `127.0.0.1:${await listen(createServer((socket) => socket.resume().end()))}`;
  const guarded = async () => (await startTinyproxy('BasicAuth me other')).address;
  test.each([
    ['a wrong login', 'http', async () => `me:s3cret@${await guarded()}`, /status 40[17]/],
    ['a wrong login', 'https', async () => `me:s3cret@${await guarded()}`, /proxy .* of all_proxy .*status 40[17]/],
    ['no login', 'http', guarded, /proxy .* needs a valid login/],
    ['a dead proxy', 'http', async () => `me:s3cret@127.0.0.1:${await freePort()}`, /proxy .*ECONNREFUSED/],
    ['a proxy that hangs up', 'https', hangingUp, /proxy .*hang up/],
    ['a proxy that hangs up', 'http', hangingUp, /closed/],
    ['a SOCKS proxy that hangs up', 'http', async () => `socks5://${await hangingUp()}`, /proxy .*hung up/],
    [
      'a wrong SOCKS login',
      'http',
      async () => `socks5://me:s3cret@${(await startSocks('-u', 'me', '-P', 'other')).address}`,
      /needs a valid login/,
    ],
    ['a password with a slash', 'http', async () => 'localhost:1/s3cret@127.0.0.1', /all_proxy must be such as/],
    ['another kind of proxy', 'http', async () => 'ftp://me:s3cret@127.0.0.1', /all_proxy must name/],
  ])('fails clearly with %s, over %s', async (_, scheme, proxy, message) => {
    const { origin, seen } = await site();
    const error = await attempt(origin.replace('http', scheme), { all_proxy: await proxy() });
    expect(error).toEqual(mullionError('unavailable', message));
    expect(inspect(error, { depth: null })).not.toContain('s3cret');
    expect(seen).toEqual([]);
  });
});

describe('an update check', () => {
  const id = 'org.example.Hello';
  const keys = generateKeyPairSync('ed25519');
  const publicKey = keys.publicKey.export({ type: 'spki', format: 'pem' }) as string;
  const manifest = signRelease({ id, version: '2.0.0', arch: process.arch, notes: '', files: [] }, keys.privateKey);

  function certificate() {
    const folder = scratch();
    const [keyPath, path] = [join(folder, 'key'), join(folder, 'cert')];
    const args = 'req -x509 -newkey ed25519 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1'.split(' ');
    tool('openssl', [...args, '-keyout', keyPath, '-out', path]);
    return { key: readFileSync(keyPath), cert: readFileSync(path), path };
  }

  /** In a process of its own, which must then end by itself. */
  async function check(url, env) {
    const script = `import { createServices } from 'mullion/services';
      import { createRequire } from 'node:module';
      const options = ${JSON.stringify({ url, publicKey, currentVersion: '1.0.0' })};
      const result = await createServices({ id: '${id}' }).updates.check(options).catch((error) => error);
      const undici = Object.keys(createRequire(process.cwd() + '/').cache).some((path) => path.includes('/undici/'));
      console.log(JSON.stringify({ result: result.version ?? result.message, undici }));`;
    const args = ['--input-type=module', '--eval', script];
    return JSON.parse((await execute(process.execPath, args, { env, cwd: ROOT })).stdout);
  }

  test('tunnels to an https address, and verifies its certificate', async () => {
    const proxy = await startTinyproxy('BasicAuth me s3cret');
    const own = certificate();
    const port = await listen(createHttpsServer(own, (_, response) => response.end(manifest)));
    const env = { HTTPS_PROXY: `http://me:s3cret@${proxy.address}` };
    const url = `https://127.0.0.1:${port}/`;
    expect(await check(url, { ...env, NODE_EXTRA_CA_CERTS: own.path })).toEqual({ result: '2.0.0', undici: true });
    await expect.poll(proxy.log).toContain(`CONNECT 127.0.0.1:${port}`);
    expect((await check(url, env)).result).toMatch(/self.signed certificate/);
  });

  test('goes through a proxy that is reached over TLS', async () => {
    const proxy = await startTinyproxy();
    const own = certificate();
    const front = createTlsServer(own, (socket) => {
      const inner = connect(Number(proxy.address.split(':')[1]), '127.0.0.1');
      pipeline(socket, inner, socket, () => {});
    });
    const port = await listen(createHttpsServer(own, (_, response) => response.end(manifest)));
    const env = { https_proxy: `https://127.0.0.1:${await listen(front)}`, NODE_EXTRA_CA_CERTS: own.path };
    expect((await check(`https://127.0.0.1:${port}/`, env)).result).toBe('2.0.0');
    await expect.poll(proxy.log).toContain(`CONNECT 127.0.0.1:${port}`);
  });

  test('loads no proxy code where no proxy applies', async () => {
    const { origin } = await site((response) => response.end(manifest));
    const env = { http_proxy: `127.0.0.1:${await freePort()}`, no_proxy: '127.0.0.1' };
    expect(await check(origin, env)).toEqual({ result: '2.0.0', undici: false });
  });

  test('times out on a silent proxy, and hangs up', async () => {
    let closed = false;
    const silent = createHttpServer().on('connect', (_, socket) => socket.resume().on('end', () => (closed = true)));
    const services = createServices({ id, timeout: 500, env: { https_proxy: `127.0.0.1:${await listen(silent)}` } });
    onTestFinished(() => services.close());
    const url = `https://127.0.0.1:${await freePort()}/`;
    const checking = services.updates.check({ url, publicKey, currentVersion: '1.0.0' });
    await expect(checking).rejects.toEqual(mullionError('timeout'));
    await expect.poll(() => closed).toBe(true);
  });
});
