import { constants } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { variant } from '../../core/dbus/signature.js';
import { messageOf, MullionError } from '../../core/errors.js';
import type { Context } from '../context.js';
import { activationToken, parentHandle } from '../parent.js';
import { dictionary, type Dictionary, type PortalResponse, requestPortal } from '../portal/request.js';
import type { EmailOptions, OpenOptions } from './contract.js';

export type Outcome = PortalResponse['outcome'];

export async function openUri(context: Context, uri: string, options: OpenOptions): Promise<Outcome> {
  const [parent, request] = await prepare(context, options);
  const call = { portal: 'OpenURI', member: 'OpenURI', signature: 'ss' } as const;
  return (await requestPortal(context, { ...call, ...request, body: [parent, uri] })).outcome;
}

/** By descriptor, which proves that we may read the file and works from a sandbox, whose paths are its own. */
export async function openPath(
  context: Context,
  member: 'OpenFile' | 'OpenDirectory',
  path: string,
  options: OpenOptions,
): Promise<Outcome> {
  const [parent, request] = await prepare(context, options);
  return withDescriptors([path], ([fd]) =>
    requestPortal(context, { portal: 'OpenURI', member, signature: 'sh', body: [parent, fd!], ...request }),
  );
}

export async function compose(context: Context, email: EmailOptions): Promise<Outcome> {
  const { to = [], cc = [], bcc = [], subject, body, attachments = [] } = email;
  const [parent, request] = await prepare(context, email);
  return withDescriptors(attachments, (fds) => {
    const options = dictionary({
      ...request.options,
      // The GTK backend crashes without this one.
      addresses: variant('as', to),
      cc: cc.length > 0 && variant('as', cc),
      bcc: bcc.length > 0 && variant('as', bcc),
      subject: subject && variant('s', subject),
      body: body && variant('s', body),
      attachment_fds: fds.length > 0 && variant('ah', fds),
    });
    const call = { portal: 'Email', member: 'ComposeEmail', signature: 's' } as const;
    return requestPortal(context, { ...call, ...request, body: [parent], options });
  });
}

async function prepare(
  context: Context,
  given: OpenOptions,
): Promise<[parent: string, { options: Dictionary; signal: AbortSignal | undefined }]> {
  const [parent, token] = await Promise.all([parentHandle(context, given), activationToken(context, given)]);
  const options = dictionary({ ask: given.ask && variant('b', true), activation_token: token && variant('s', token) });
  return [parent, { options, signal: given.signal }];
}

async function withDescriptors(
  paths: readonly string[],
  use: (fds: number[]) => Promise<PortalResponse>,
): Promise<Outcome> {
  const files: FileHandle[] = [];
  try {
    for (const path of paths) {
      // Opening a named pipe would otherwise wait for a writer.
      const opening = open(path, constants.O_RDONLY | constants.O_NONBLOCK).catch((cause: unknown) => {
        throw new MullionError('system', `Cannot read ${path} (${messageOf(cause)}). Check its permissions.`, {
          cause,
        });
      });
      files.push(await opening);
    }
    return (await use(files.map(({ fd }) => fd))).outcome;
  } finally {
    await Promise.all(files.map((file) => file.close()));
  }
}
