import { inspect } from 'node:util';
import { toPattern } from '../waiting.js';

/** Stands for a secret of any length. */
export const MASK = '•••';
/** A text this long is not found by chance inside another. A shorter secret counts only as a whole word. */
export const DISTINCT_LENGTH = 4;

export const SECRET_NAME =
  /pass(?:word|wd|phrase|code)|secret|token|credential|api.?key|(?<![a-z])(?:pass|pwd?|pin)(?![a-z])/i;
const URL_CREDENTIALS = /(?<=:\/\/)[^\s/?#]+(?=@)/g;
const URL_PARAMETER = /(?<=[?&#])([\w.%-]+)=([^\s&#'"]+)/g;
const WORD_PART = /[\p{L}\p{N}]/u;

/** Whether a field, option or variable is named as one that holds a secret. */
export function isSecretName(name: string): boolean {
  return SECRET_NAME.test(name);
}

/** The texts that must not be in a trace, in each form that a program or an error may write them. */
export class Secrets {
  readonly #patterns = new Map<string, RegExp>();

  add(secret: string): void {
    if (secret.trim() === '') return;
    for (const form of formsOf(secret)) this.#patterns.set(form, patternFor(form));
  }

  /** Adds the password and the secret parameters of each address in `text`. Gives whether there were any. */
  addFromUrls(text: string): boolean {
    const passwords = Array.from(text.matchAll(URL_CREDENTIALS), ([user]) => user.slice(user.indexOf(':') + 1));
    const parameters = [...text.matchAll(URL_PARAMETER)].filter(([, name]) => isSecretName(name!));
    const found = [...passwords, ...parameters.map(([, , value]) => value!)];
    for (const secret of found) {
      this.add(secret);
      this.add(new URLSearchParams(`value=${secret}`).get('value')!);
    }
    return found.length > 0;
  }

  appearIn(text: string): boolean {
    return this.scrub(text) !== text;
  }

  scrub(text: string): string {
    // All are found before any is replaced, since one secret may overlap another.
    const isSecret = new Uint8Array(text.length);
    for (const pattern of this.#patterns.values()) {
      for (const match of text.matchAll(pattern)) isSecret.fill(1, match.index, match.index + match[0].length);
    }
    let rest = '';
    for (let index = 0; index < text.length; index++) {
      if (!isSecret[index]) rest += text[index];
      else if (!isSecret[index - 1]) rest += MASK;
    }
    return rest
      .replace(URL_CREDENTIALS, MASK)
      .replace(URL_PARAMETER, (whole, name: string) => (isSecretName(name) ? `${name}=${MASK}` : whole));
  }
}

function formsOf(secret: string): string[] {
  const inForm = new URLSearchParams({ value: secret }).toString().slice('value='.length);
  const wellFormed = Buffer.from(secret).toString();
  return [
    secret,
    JSON.stringify(secret).slice(1, -1),
    inspect(secret, { breakLength: Infinity }).slice(1, -1),
    toPattern(secret).source,
    encodeURIComponent(wellFormed),
    inForm,
  ];
}

function patternFor(form: string): RegExp {
  const { source } = toPattern(form);
  if (form.length < DISTINCT_LENGTH)
    return new RegExp(`(?<!${WORD_PART.source})${source}(?!${WORD_PART.source})`, 'gu');
  // The password "password" is not the label "Password".
  return new RegExp(source, /^\p{L}+$/u.test(form) ? 'g' : 'gi');
}
