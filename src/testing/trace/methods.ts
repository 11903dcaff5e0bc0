/** Puts the methods of one object into a trace, and leaves its class as it is. */

type Method = (...args: unknown[]) => Promise<unknown>;
type AsyncMethodName<T> = {
  [Name in keyof T]: T[Name] extends (...args: never[]) => Promise<unknown> ? Name : never;
}[keyof T] &
  string;

/** Does the call, by `body`, in some way of its own. */
export type Around = (name: string, args: unknown[], body: () => Promise<unknown>) => Promise<unknown>;

export function wrapMethods<T extends object>(target: T, names: readonly AsyncMethodName<T>[], around: Around): void {
  for (const name of names) {
    const method = target[name] as Method;
    const value: Method = (...args) => around(name, args, () => method.apply(target, args));
    Object.defineProperty(target, name, { value, writable: true, configurable: true });
  }
}
