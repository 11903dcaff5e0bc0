import { splitSignature } from './codec.js';
import type { Value, Values } from './signature.js';

type Reply<Signature extends string> = Readonly<Values<Signature>>;

interface Method<Target> {
  readonly takes: string;
  readonly returns: string;
  readonly run: (target: Target, values: never) => unknown;
}

export interface Property<Target> {
  readonly signature: string;
  readonly get: (target: Target) => unknown;
  readonly set: ((target: Target, value: never) => void) | undefined;
}

/** An interface that we serve, for any number of objects. Each handler gets the `Target` that a path stands for. */
export class BusInterface<Target> {
  readonly name: string;
  /** @internal */
  readonly methods = new Map<string, Method<Target>>();
  /** @internal */
  readonly properties = new Map<string, Property<Target>>();
  readonly #signals = new Map<string, string>();

  constructor(name: string) {
    this.name = name;
  }

  /** `run` throws a `BusError` to answer with that error. */
  method<In extends string, Out extends string, const Result extends Reply<Out>>(
    name: string,
    takes: In,
    returns: Out,
    run: (target: Target, values: Values<In>) => Result | Promise<Result>,
  ): this {
    this.methods.set(name, { takes, returns, run });
    return this;
  }

  property<Signature extends string>(
    name: string,
    signature: Signature,
    get: (target: Target) => NoInfer<Value<Signature>>,
    set?: (target: Target, value: Value<Signature>) => void,
  ): this {
    this.properties.set(name, { signature, get, set });
    return this;
  }

  /** Lists a signal in the introspection data. */
  signal(name: string, signature: string): this {
    this.#signals.set(name, signature);
    return this;
  }

  /** @internal */
  toXml(): string {
    const args = (signature: string, direction: string): string =>
      splitSignature(signature)
        .map((type) => `<arg type="${type}" direction="${direction}"/>`)
        .join('');
    const members = [
      ...[...this.methods].map(
        ([name, { takes, returns }]) => `<method name="${name}">${args(takes, 'in')}${args(returns, 'out')}</method>`,
      ),
      ...[...this.properties].map(
        ([name, { signature, set }]) =>
          `<property name="${name}" type="${signature}" access="${set ? 'readwrite' : 'read'}"/>`,
      ),
      ...[...this.#signals].map(([name, signature]) => `<signal name="${name}">${args(signature, 'out')}</signal>`),
    ];
    return `<interface name="${this.name}">${members.join('')}</interface>`;
  }
}
