import { MullionError } from '../../core/errors.js';
import type { AssetRules } from './policy.js';
import { checkLength } from './read-file.js';
import { isWeb } from './source.js';

const MAX_REDIRECTS = 5;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);
const DEADLINE = 60_000;

export async function download(url: URL, rules: AssetRules, signal: AbortSignal): Promise<Uint8Array> {
  const request = new AbortController();
  const giveUp = (): void => request.abort(new MullionError('timeout', `it did not arrive in ${DEADLINE / 1000} s.`));
  const timer = setTimeout(giveUp, DEADLINE);
  signal.addEventListener('abort', () => request.abort(signal.reason), { signal: request.signal });
  try {
    const response = await follow(url, rules, request.signal);
    if (!response.ok) throw new MullionError('unavailable', `the server answered with status ${response.status}.`);
    checkLength(Number(response.headers.get('content-length')), rules);
    const chunks: Uint8Array[] = [];
    let length = 0;
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      checkLength((length += chunk.length), rules);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } finally {
    clearTimeout(timer);
    request.abort();
  }
}

/** Redirects are followed here, so that each address on the way is held to the policy. */
async function follow(first: URL, { remote }: AssetRules, signal: AbortSignal): Promise<Response> {
  let url = first;
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    if (!isWeb(url)) throw new MullionError('denied', `the server redirected to a ${url.protocol} address.`);
    if (!(remote === true || (remote && remote.includes(url.origin)))) {
      throw new MullionError('denied', `assets.remote does not allow ${url.origin}.`);
    }
    // The error of `fetch` would show the password.
    if (url.username || url.password) throw new MullionError('invalid-argument', 'its address holds a login.');
    const headers = { accept: 'image/webp,image/png,image/jpeg,image/gif,image/svg+xml' };
    const response = await fetch(url, { redirect: 'manual', headers, signal });
    const next = REDIRECTS.has(response.status) && response.headers.get('location');
    if (!next) return response;
    await response.body?.cancel();
    url = new URL(next, url);
  }
  throw new MullionError('protocol', `the server redirected more than ${MAX_REDIRECTS} times.`);
}
