import { existsSync } from 'node:fs';
import type { LaunchOptions } from '../processes/session.js';
import { DISTINCT_LENGTH, isSecretName, MASK, Secrets } from './secrets.js';

const OPTION = /^(--[a-z][a-z\d-]*|-[a-z])(?:=(.*))?$/is;

/** Any argument or variable may be a password, so a trace shows only the names of options and of files. */
export class Launches {
  /** The values that are not shown. A program may print them. */
  readonly values = new Secrets();
  /** Whether one of them is a password by its name. */
  gavePassword = false;
  readonly #secrets: Secrets;

  constructor(secrets: Secrets) {
    this.#secrets = secrets;
  }

  /** Gives the arguments as they may be shown. */
  add(args: unknown, options: LaunchOptions | undefined): string[] {
    for (const [name, value] of Object.entries(options?.env ?? {})) this.#hide(name, String(value ?? ''));
    const words = Array.isArray(args) ? args.map(String) : [];
    return words.map((word, index) => {
      const previous = OPTION.exec(words[index - 1] ?? '');
      const owner = previous && previous[2] === undefined ? previous[1]! : '';
      const option = OPTION.exec(word);
      if (isSecretName(owner)) return this.#hide(owner, word);
      if (!option) return existsSync(word) ? word : this.#hide('', word);
      return option[2] === undefined ? word : `${option[1]}=${this.#hide(option[1]!, option[2])}`;
    });
  }

  #hide(name: string, value: string): string {
    if (value.length >= DISTINCT_LENGTH) this.values.add(value);
    if (this.#secrets.addFromUrls(value)) this.gavePassword = true;
    if (isSecretName(name) && value.length > 1) {
      this.#secrets.add(value);
      this.gavePassword = true;
    }
    return MASK;
  }
}
