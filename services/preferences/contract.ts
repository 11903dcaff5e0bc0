/** What a preference can hold. */
export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json | undefined };

/** One file of settings. Each call reads the file, so it sees what other processes and editors have saved. */
export interface PreferenceStore<Values> {
  get<Key extends keyof Values & string>(key: Key): Promise<Values[Key]>;
  getAll(): Promise<Values>;
  /** Resolves once the value is on disk. */
  set<Key extends keyof Values & string>(key: Key, value: Exclude<Values[Key], undefined>): Promise<void>;
  /** Reads and writes as one step, which no other process can come between. Gives the new value. */
  update<Key extends keyof Values & string>(
    key: Key,
    change: (value: Values[Key]) => Exclude<Values[Key], undefined>,
  ): Promise<Values[Key]>;
  /** Brings the default back. */
  delete(key: keyof Values & string): Promise<void>;
}

/** For `preferences.define`: a file's keys, their defaults and rules, and how to read its older versions. */
export interface PreferenceSchema<Values> {
  /** The file's name, without `.json`. Default: `preferences`. */
  readonly name?: string;
  /** `state` is for what the app remembers by itself, such as a window's size. Default: `config`. */
  readonly folder?: 'config' | 'state';
  /** Every key, with the value it has until it is set. A stored value must have its default's type and fields. */
  readonly defaults: Values;
  /** Narrows what a key may hold. */
  readonly validate?: { readonly [Key in keyof Values]?: (value: Values[Key]) => boolean };
  /** Raise it when the meaning of stored values changes. Default: 1. */
  readonly version?: number;
  /** Turns the values of an older version into those of this one. Keys that were never set are absent. */
  readonly migrate?: (values: Record<string, Json>, version: number) => Record<string, Json>;
}

/** The app's `preferences.json`, where any key may hold any JSON value. */
export interface Preferences extends PreferenceStore<Record<string, Json | undefined>> {
  /** A typed view of that file, or of another. */
  define<Values extends object>(schema: PreferenceSchema<Values>): PreferenceStore<Values>;
}
