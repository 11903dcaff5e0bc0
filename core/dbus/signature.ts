/** A value with its D-Bus type. */
export interface Variant {
  readonly signature: string;
  readonly value: unknown;
}

/** Wraps a value with its signature, for a `v` in a D-Bus message. */
export function variant<Signature extends string>(signature: Signature, value: Value<Signature>): Variant {
  return { signature, value };
}

/** The JavaScript types of a signature: `Values<'sa{sv}'>` is `[string, Record<string, Variant>]`. */
export type Values<Signature extends string> = string extends Signature ? unknown[] : Read<Signature>;

/** The JavaScript type of a signature that has one complete type. */
export type Value<Signature extends string> = Values<Signature> extends [infer Type] ? Type : unknown;

type Basic = Record<'y' | 'n' | 'q' | 'i' | 'u' | 'd' | 'h', number> &
  Record<'s' | 'o' | 'g', string> &
  Record<'x' | 't', bigint> & { b: boolean; v: Variant };

// Reads left to right. `Items` is the open struct, dictionary entry or signature, and `Outer` those around it.
type Read<S, Items extends unknown[] = [], Outer = never> = S extends `ay${infer Rest}`
  ? Read<Rest, Append<Items, Uint8Array>, Outer>
  : S extends `a{${infer Rest}` | `(${infer Rest}`
    ? Read<Rest, [], [Items, Outer]>
    : S extends `a${infer Rest}`
      ? Read<Rest, [...Items, ArrayOf], Outer>
      : S extends `${infer Code extends keyof Basic}${infer Rest}`
        ? Read<Rest, Append<Items, Basic[Code]>, Outer>
        : [S, Outer] extends [`${infer End}${infer Rest}`, [infer Parent extends unknown[], infer Beyond]]
          ? Read<Rest, Append<Parent, End extends '}' ? Dictionary<Items> : Items>, Beyond>
          : Items;

/** An `a` that is waiting for its element. */
type ArrayOf = 'array of';

type Append<Items extends unknown[], Type> = Items extends [...infer Earlier, ArrayOf]
  ? Append<Earlier, readonly Type[]>
  : [...Items, Type];

type Dictionary<Entry> = Entry extends [string, infer Item] ? Readonly<Record<string, Item>> : readonly Entry[];
