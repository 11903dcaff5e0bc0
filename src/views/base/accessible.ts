import type { AccessibleNode, AccessibleRequest, Description, TextGeometry } from '../../../a11y/node.js';
import { isThenable } from '../../../core/callbacks.js';
import type { LogicalRect } from '../../../core/geometry.js';
import { reveal, toWindow } from './coordinates.js';
import type { ViewNode } from './node.js';
import { read } from './props.js';
import type { Tracked } from './tracker.js';

const SILENT: Description = { role: 'generic' };

/** A view as a screen reader sees it. It is made, and listens to signals, only once something asks. */
export class AccessibleView implements AccessibleNode {
  readonly itemAt?: (index: number) => AccessibleNode | undefined;
  readonly #view: ViewNode;
  #described: Tracked<Description> | undefined;
  #last = SILENT;

  constructor(view: ViewNode) {
    this.#view = view;
    const { itemAt } = view.spec;
    if (itemAt) this.itemAt = (index) => (view.host ? itemAt(index, view) : undefined);
  }

  /** A client may ask about a view that has just left its window. */
  get textGeometry(): (() => TextGeometry) | undefined {
    const view = this.#view;
    const { textGeometry } = view.spec;
    if (textGeometry) view.host?.update();
    return textGeometry && view.host && (() => textGeometry(view));
  }

  describe(): Description {
    const view = this.#view;
    view.host?.update();
    if (!view.host) return this.#last;
    this.#described ??= view.track(() => this.#describe(), this.invalidate, SILENT, 'describe');
    return (this.#last = this.#described.value);
  }

  bounds(): LogicalRect {
    this.#view.host?.update();
    return toWindow(this.#view);
  }

  perform(request: AccessibleRequest): boolean {
    const view = this.#view;
    if (!view.host) return false;
    const scrolls = request.type === 'scroll-into-view';
    if (!scrolls && (view.disabled || !view.window.focus.reaches(view))) return false;
    if (view.spec.perform?.(request, view)) return true;
    if (scrolls) reveal(view);
    return scrolls || (request.type === 'focus' && view.window.focus.moveTo(view, 'keyboard'));
  }

  readonly invalidate = (): void => {
    if (!this.#described) return;
    this.forget();
    this.#view.host?.window.invalidate(this);
  };

  forget(): void {
    this.#described?.release();
    this.#described = undefined;
  }

  #describe(): Description {
    const view = this.#view;
    const own = view.spec.describe?.(view) ?? SILENT;
    const tooltip = read(view.props.tooltip);
    const description = read(view.props.description) ?? own.description ?? (tooltip === own.name ? undefined : tooltip);
    return {
      ...own,
      children: own.children ?? [...view.shown, ...view.popups].map((child) => child.accessible),
      description: isThenable(description) ? undefined : description,
      automationId: view.props.id,
      focusable: own.focusable ?? view.spec.focusable,
      disabled: own.disabled || (own.role !== 'generic' && view.disabled) || undefined,
    };
  }
}

/** A part that a view draws itself, such as an item of a menu. Its functions may read signals. */
export class AccessiblePart implements AccessibleNode {
  readonly perform?: (request: AccessibleRequest) => boolean;
  readonly bounds: () => LogicalRect;
  readonly #owner: ViewNode;
  readonly #describe: () => Description;
  #described: Tracked<Description> | undefined;

  constructor(owner: ViewNode, part: Pick<AccessibleNode, 'describe' | 'bounds' | 'perform'>) {
    this.#owner = owner;
    this.#describe = part.describe;
    this.bounds = part.bounds;
    this.perform = (request) =>
      Boolean(owner.host) && !owner.disabled && owner.window.focus.reaches(owner) && (part.perform?.(request) ?? false);
  }

  describe(): Description {
    const owner = this.#owner;
    if (!owner.host) return SILENT;
    if (!this.#described) {
      const stale = (): void => {
        this.forget();
        owner.host?.window.invalidate(this);
      };
      this.#described = owner.track(this.#describe, stale, SILENT, 'describe a part');
      owner.onLeave(this.forget);
    }
    return this.#described.value;
  }

  readonly forget = (): void => {
    this.#described?.release();
    this.#described = undefined;
    this.#owner.offLeave(this.forget);
  };
}
