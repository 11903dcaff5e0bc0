import { join, resolve } from 'node:path';
import { Context, DEFAULT_TIMEOUT, lazyService } from '../context.js';
import { baseFolder } from '../environment.js';
import { demandAppId, demandName, demandOptions } from '../validate.js';
import { type Secrets, SECRETS_METHODS, type SecretsFileOptions } from './contract.js';

/** Secrets in an encrypted file, for a machine with no keyring. Use it as it is, or as `overrides.secrets`. */
export function createSecretsFile(options: SecretsFileOptions): Secrets {
  demandOptions(options, 'createSecretsFile');
  const { id, passphrase } = options;
  demandAppId(id);
  if (typeof passphrase !== 'function') demandName(passphrase, 'The passphrase');
  const { path = join(baseFolder(process.env, 'data'), id, 'secrets.json') } = options;
  demandName(path, 'The option "path"');
  const absolute = resolve(path);
  const context = new Context({ id, name: id, env: process.env, timeout: DEFAULT_TIMEOUT, onError: console.error });
  return lazyService(context, SECRETS_METHODS, async () =>
    (await import('./file-store.js')).openSecretsFile(absolute, passphrase, context.timeout),
  );
}
