import { MullionError } from '../../core/errors.js';
import { fetchAddress } from '../../core/http/fetch.js';
import type { AssetRules } from './policy.js';
import { checkLength } from './read-file.js';

const MAX_REDIRECTS = 5;
const HEADERS = { accept: 'image/webp,image/png,image/jpeg,image/gif,image/svg+xml' };
const DEADLINE = 60_000;

export async function download(url: URL, rules: AssetRules, signal: AbortSignal): Promise<Uint8Array> {
  const request = new AbortController();
  const giveUp = (): void => request.abort(new MullionError('timeout', `it did not arrive in ${DEADLINE / 1000} s.`));
  const timer = setTimeout(giveUp, DEADLINE);
  signal.addEventListener('abort', () => request.abort(signal.reason), { signal: request.signal });
  try {
    const response = await fetchAddress(url, {
      env: rules.env,
      signal: request.signal,
      maxRedirects: MAX_REDIRECTS,
      headers: HEADERS,
      check: (each) => checkOrigin(each, rules),
    });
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

function checkOrigin({ origin }: URL, { remote }: AssetRules): void {
  if (remote === true || (remote && remote.includes(origin))) return;
  throw new MullionError('denied', `assets.remote does not allow ${origin}.`);
}
