import { demand, isRecord } from '../validate.js';
import type { Json } from './contract.js';

/** A copy of `value`. Refuses whatever JSON would change without a word, such as NaN, a Date or a Map. */
export function copyJson(value: unknown, place: string, ancestors: readonly unknown[] = []): Json {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  demand(!ancestors.includes(value), `Cannot store "${place}": it contains itself.`);
  const copy = (item: unknown, key: string | number): Json => copyJson(item, `${place}.${key}`, [...ancestors, value]);
  if (Array.isArray(value)) return Array.from(value, copy);
  const prototype: unknown = isRecord(value) && Object.getPrototypeOf(value);
  const kind = isRecord(value) ? value.constructor?.name : typeof value === 'number' ? value : typeof value;
  demand(
    prototype === null || (prototype && Object.getPrototypeOf(prototype) === null),
    `Cannot store "${place}": JSON has no ${kind}. Use strings, numbers, booleans, null, arrays and plain objects.`,
  );
  const fields = Object.entries(value as object).filter(([, item]) => item !== undefined);
  return Object.fromEntries(fields.map(([key, item]) => [key, copy(item, key)]));
}

/** Whether `value` has the type of `example`, and each of its fields. Null stands for any type. */
export function isShapedLike(value: unknown, example: unknown): boolean {
  if (example === null || example === undefined) return true;
  if (Array.isArray(example)) return Array.isArray(value);
  if (!isRecord(example)) return typeof value === typeof example;
  return isRecord(value) && Object.entries(example).every(([key, field]) => isShapedLike(value[key], field));
}
