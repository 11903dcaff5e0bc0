import { withDeadline } from '../../core/deadline.js';
import { messageOf, MullionError } from '../../core/errors.js';
import { fetchAddress } from '../../core/http/fetch.js';
import type { Context } from '../context.js';

const MAX_REDIRECTS = 20;

/** The body at `url`, piece by piece. The server may be slow, but not silent for longer than the services' timeout. */
export async function* fetchBody(context: Context, url: URL, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  const request = new AbortController();
  const causes = [context.closing, ...(signal ? [signal] : [])];
  const abort = (): void => request.abort();
  // The query may hold a token.
  const place = url.origin + url.pathname;
  const wait = <T>(promise: Promise<T>): Promise<T> =>
    withDeadline(promise, { milliseconds: context.timeout, waitingFor: place }).catch((error: unknown) => {
      for (const cause of causes) cause.throwIfAborted();
      if (error instanceof MullionError && error.code === 'timeout') throw error;
      const reason = messageOf((error as Error).cause ?? error).replace(/\.$/, '');
      throw new MullionError('unavailable', `Cannot fetch ${place} (${reason}). Check the connection.`, {
        cause: error,
      });
    });

  for (const cause of causes) cause.throwIfAborted();
  for (const cause of causes) cause.addEventListener('abort', abort);
  try {
    const options = { env: context.env, signal: request.signal, maxRedirects: MAX_REDIRECTS };
    const { ok, status, body } = await wait(fetchAddress(url, options));
    if (!ok || !body)
      throw new MullionError('unavailable', `${place} answered with status ${status}. Try again later.`);
    const reader = body.getReader();
    for (let next = await wait(reader.read()); !next.done; next = await wait(reader.read()))
      yield next.value as Uint8Array;
  } finally {
    for (const cause of causes) cause.removeEventListener('abort', abort);
    abort();
  }
}
