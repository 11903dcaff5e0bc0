import { MullionError } from '../errors.js';
import { proxyFor, type Variables } from './proxy-choice.js';

const REDIRECTS = new Set([301, 302, 303, 307, 308]);

export interface FetchOptions {
  /** Where the proxy variables are. */
  readonly env: Variables;
  /** Abort it when done with the response: that closes the connections to a proxy. */
  readonly signal: AbortSignal;
  readonly maxRedirects: number;
  readonly headers?: Record<string, string>;
  /** Throws for an address that must not be requested. */
  readonly check?: (url: URL) => void;
}

/** Redirects are followed here, so that each address is checked and gets its own proxy. Errors are phrases. */
export async function fetchAddress(first: URL, options: FetchOptions): Promise<Response> {
  let url = first;
  for (let redirects = 0; redirects <= options.maxRedirects; redirects++) {
    if (url.protocol !== 'http:' && url.protocol !== 'https:') {
      throw new MullionError('denied', `the server redirected to a ${url.protocol} address.`);
    }
    options.check?.(url);
    // The error of `fetch` would show the password.
    if (url.username || url.password) throw new MullionError('invalid-argument', 'its address holds a login.');
    const response = await fetchOnce(url, options);
    const next = REDIRECTS.has(response.status) && response.headers.get('location');
    if (!next) return response;
    await response.body?.cancel();
    // A header's value comes as one character for each byte.
    url = new URL(Buffer.from(next, 'latin1').toString(), url);
  }
  throw new MullionError('protocol', `the server redirected more than ${options.maxRedirects} times.`);
}

async function fetchOnce(url: URL, { env, headers, signal }: FetchOptions): Promise<Response> {
  const request = { redirect: 'manual', headers, signal } as const;
  const proxy = proxyFor(url, env);
  if (!proxy) return fetch(url, request);
  const { fetchThrough } = await import('./proxied.js');
  return fetchThrough(proxy, url, request);
}
