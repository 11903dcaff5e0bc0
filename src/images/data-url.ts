import { MullionError } from '../../core/errors.js';

export function readDataUrl(address: string): Buffer {
  const comma = address.indexOf(',');
  if (comma < 0) throw new MullionError('damaged', 'a data: address needs a comma before its content.');
  const written = Buffer.from(address.slice(comma + 1)).toString('latin1');
  const content = written.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return Buffer.from(content, /;\s*base64\s*$/i.test(address.slice(0, comma)) ? 'base64' : 'latin1');
}
