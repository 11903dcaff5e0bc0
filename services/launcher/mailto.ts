import { demand, demandList, demandOptionalText, demandOptions } from '../validate.js';
import type { EmailOptions } from './contract.js';

export function demandEmail(email: EmailOptions): void {
  demandOptions(email, 'composeEmail');
  for (const field of ['to', 'cc', 'bcc'] as const) {
    demandList(email[field], `"${field}"`);
    for (const address of email[field] ?? []) {
      demand(/^[^\s@,;<>]+@[^\s@,;<>]+$/.test(address), `"${address}" is not one address, such as ada@example.org.`);
    }
  }
  demandOptionalText(email.subject, 'The option "subject"');
  demand(!/[\r\n]/.test(email.subject ?? ''), 'A subject is one line.');
  demandOptionalText(email.body, 'The option "body"');
  demandList(email.attachments, '"attachments"');
}

/** As RFC 6068 has it: a space is never `+`, and lines end with CRLF. */
export function mailtoUrl({ to = [], cc = [], bcc = [], subject = '', body = '' }: EmailOptions): string {
  const encode = (text: string): string => encodeURIComponent(text.replace(/\p{Cs}/gu, '\ufffd'));
  const list = (addresses: readonly string[]): string => addresses.map(encode).join(',').replaceAll('%40', '@');
  const fields = {
    cc: list(cc),
    bcc: list(bcc),
    subject: encode(subject),
    body: encode(body.replace(/\r\n?|\n/g, '\r\n')),
  };
  const query = Object.entries(fields).flatMap(([name, value]) => (value ? `${name}=${value}` : []));
  return `mailto:${list(to)}${query.length > 0 ? '?' : ''}${query.join('&')}`;
}
