import type { Politeness, Role } from '../../../a11y/node.js';
import { ViewNode } from './node.js';
import { demand, read, type Prop } from './props.js';
import type { ViewSpec } from './spec.js';
import type { Child, Container, Fragment, View, ViewProps } from './view.js';

/** What every container takes: how screen readers present it. */
export interface ContainerProps extends ViewProps {
  /** Names the container for screen readers, which makes it a `group` unless it has a role. */
  readonly label?: Prop<string>;
  readonly role?: Role;
  /** Changes to the text inside are spoken. */
  readonly live?: Politeness;
}

export class ContainerNode extends ViewNode implements Container {
  constructor(props: ContainerProps, spec: ViewSpec, children: Child = []) {
    const describe: ViewSpec['describe'] = () => ({
      role: props.role ?? (props.label === undefined && !props.live ? 'generic' : 'group'),
      name: read(props.label),
      live: props.live,
    });
    super(props, { stretches: true, describe, ...spec }, children);
  }

  get children(): readonly (View | Fragment)[] {
    return this.entries;
  }

  add(child: View | Fragment, index = this.entries.length): void {
    const { length } = this.entries;
    demand(Number.isInteger(index) && index >= 0 && index <= length, `The index must be from 0 to ${length}`, index);
    this.spliceEntries(index, 0, [child]);
  }

  remove(child: View | Fragment): void {
    this.spliceEntries(this.#indexOf(child), 1, []);
  }

  replace(old: View | Fragment, replacement: View | Fragment): void {
    if (old !== replacement) this.spliceEntries(this.#indexOf(old), 1, [replacement]);
  }

  #indexOf(child: View | Fragment): number {
    const index = this.children.indexOf(child);
    demand(index >= 0, 'Expected a child of this container', child);
    return index;
  }
}
