import type { ParentOptions } from '../calls.js';

/** For `secrets.set`: how the secret is listed in the keyring. */
export interface SetSecretOptions extends ParentOptions {
  /** What a password manager shows for a new secret. Default: the app's name and the key. */
  readonly label?: string;
}

/**
 * The app's own secrets. A call rejects with `cancelled` when the user declines to unlock them, and with `unavailable`
 * when there is no keyring. Keys are not secret.
 */
export interface Secrets {
  /** Gives `undefined` only when there is no such key. */
  get(key: string, options?: ParentOptions): Promise<string | undefined>;
  set(key: string, value: string, options?: SetSecretOptions): Promise<void>;
  /** Whether there was such a key. */
  delete(key: string, options?: ParentOptions): Promise<boolean>;
  /** The keys, sorted. */
  list(options?: ParentOptions): Promise<string[]>;
  clear(options?: ParentOptions): Promise<void>;
}

export const SECRETS_METHODS = { get: true, set: 'write', delete: 'write', list: true, clear: 'write' } as const;

/** For `createSecretsFile`: where the encrypted file is, and what unlocks it. */
export interface SecretsFileOptions {
  /** The application's id. */
  readonly id: string;
  /** A function is called when the passphrase is first needed, and again after a wrong one. */
  readonly passphrase: string | (() => string | Promise<string>);
  /** Default: `secrets.json` in the app's data folder. */
  readonly path?: string;
}
