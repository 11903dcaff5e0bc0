import { MullionError } from '../core/errors.js';

export function demand(condition: unknown, message: string): asserts condition {
  if (!condition) throw new MullionError('invalid-argument', message);
}

/** D-Bus, paths and arguments all end at NUL. The message leaves the value out, as it may be secret. */
export function demandText(value: unknown, what: string): asserts value is string {
  demand(typeof value === 'string', `${what} must be a string, not ${value === null ? 'null' : typeof value}.`);
  demand(!value.includes('\0'), `${what} cannot contain a NUL character.`);
}

export function demandName(value: unknown, what: string): asserts value is string {
  demandText(value, what);
  demand(value !== '', `${what} cannot be empty.`);
}

export function demandOptionalText(value: unknown, what: string): asserts value is string | undefined {
  if (value !== undefined) demandText(value, what);
}

export function demandList(value: unknown, what: string): asserts value is readonly string[] | undefined {
  if (value === undefined) return;
  demand(Array.isArray(value), `${what} must be an array of strings.`);
  for (const item of value) demandName(item, `Each of ${what}`);
}

export function demandOptions(value: unknown, method: string): void {
  demand(isRecord(value), `${method} takes an object of options.`);
  const { signal } = value;
  demand(signal === undefined || signal instanceof AbortSignal, 'The option "signal" takes an AbortSignal.');
  signal?.throwIfAborted();
}

export function demandHandler(value: unknown, what: string): void {
  demand(value === undefined || typeof value === 'function', `${what} must be a function.`);
}

export function demandAppId(id: unknown): asserts id is string {
  demand(
    typeof id === 'string' && id.length <= 255 && /^[A-Za-z_][\w-]*(\.[A-Za-z_][\w-]*)+$/.test(id),
    `${JSON.stringify(id)} is not an application id. Use a reversed domain name, such as "org.example.Hello".`,
  );
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isRecordList(value: unknown): boolean {
  return Array.isArray(value) && value.every(isRecord);
}
