/**
 * undici's own `ProxyAgent` is not used: it has no SOCKS, and connects again without end to a proxy that hangs up.
 */
import { once, setMaxListeners } from 'node:events';
import { request as httpRequest, type IncomingMessage } from 'node:http';
import { connect as connectTcp, isIP, type Socket } from 'node:net';
import { connect as connectTls } from 'node:tls';
import { Agent, fetch, type Dispatcher } from 'undici';
import { messageOf } from '../errors.js';
import { hostOf, type Proxy } from './proxy-choice.js';
import { socksTunnel } from './socks.js';

interface Request {
  readonly redirect: 'manual';
  readonly headers?: Record<string, string>;
  readonly signal: AbortSignal;
}

const LOGIN_NEEDED = 407;

/** The caller's signal is the deadline. */
export async function fetchThrough(proxy: Proxy, url: URL, request: Request): Promise<Response> {
  const { signal } = request;
  signal.throwIfAborted();
  // Each redirect adds some.
  setMaxListeners(0, signal);
  // Many proxies allow a tunnel only to port 443, so plain HTTP is handed to them as a request.
  const forwarded = url.protocol === 'http:' && !isSocks(proxy);
  const open = async (): Promise<Socket> => {
    const socket = await reach(proxy, forwarded ? undefined : url, signal);
    return url.protocol === 'https:' ? secure(socket, hostOf(url), signal) : socket;
  };
  const agent = new Agent({
    connect: (_, done) =>
      void open().then(
        (socket) => done(null, socket),
        (error: Error) => done(error, null),
      ),
  });
  signal.addEventListener('abort', () => void agent.destroy());
  const dispatcher = forwarded ? agent.compose(forwarding(proxy, url)) : agent;
  return (await fetch(url, { ...request, dispatcher })) as Response;
}

function isSocks({ scheme }: Proxy): boolean {
  return scheme.startsWith('socks');
}

/** A connection to the proxy, and through it to `target`. */
async function reach(proxy: Proxy, target: URL | undefined, signal: AbortSignal): Promise<Socket> {
  try {
    let socket = await opened(connectTcp(proxy.port, proxy.host), 'connect', signal);
    if (proxy.scheme === 'https') socket = await secure(socket, proxy.host, signal);
    if (!target) return socket;
    const port = Number(target.port || (target.protocol === 'https:' ? 443 : 80));
    if (isSocks(proxy)) await socksTunnel(socket, proxy, hostOf(target), port);
    else await httpTunnel(socket, proxy, `${target.hostname}:${port}`);
    return socket;
  } catch (error) {
    // With several addresses for a name, Node's error has a code and no message.
    throw new Error(`${proxy.name} failed: ${messageOf(error) || (error as NodeJS.ErrnoException).code}`);
  }
}

function secure(socket: Socket, host: string, signal: AbortSignal): Promise<Socket> {
  return opened(connectTls({ socket, host, servername: isIP(host) ? undefined : host }), 'secureConnect', signal);
}

async function opened(socket: Socket, event: string, signal: AbortSignal): Promise<Socket> {
  // An error between two steps comes out in the next.
  socket.on('error', () => {});
  if (signal.aborted) socket.destroy();
  signal.addEventListener('abort', () => socket.destroy());
  await once(socket, event, { signal });
  return socket;
}

async function httpTunnel(socket: Socket, proxy: Proxy, authority: string): Promise<void> {
  const headers = { host: authority, connection: 'keep-alive', ...loginHeader(proxy) };
  const asking = httpRequest({ method: 'CONNECT', path: authority, headers, createConnection: () => socket });
  const [{ statusCode = 0 }] = (await once(asking.end(), 'connect')) as [IncomingMessage];
  if (statusCode < 200 || statusCode > 299) throw new Error(refusal(statusCode));
}

function forwarding(proxy: Proxy, url: URL): Dispatcher.DispatcherComposeInterceptor {
  return (dispatch) => (options, handler) => {
    const headers = { ...options.headers, ...loginHeader(proxy) } as Record<string, string>;
    const watcher = Object.create(handler) as Dispatcher.DispatchHandlers;
    watcher.onHeaders = (status, ...rest) => {
      // `fetch` would fail with no message.
      if (status === LOGIN_NEEDED) throw new Error(`${proxy.name} failed: ${refusal(status)}`);
      return handler.onHeaders!.call(watcher, status, ...rest);
    };
    return dispatch({ ...options, path: url.origin + options.path, headers }, watcher);
  };
}

function loginHeader({ login }: Proxy): Record<string, string> {
  if (!login) return {};
  return { 'proxy-authorization': `Basic ${Buffer.from(`${login.user}:${login.password}`).toString('base64')}` };
}

function refusal(status: number): string {
  return `it answered with status ${status}${status === LOGIN_NEEDED ? ', and needs a valid login' : ''}`;
}
