import { untracked } from '@preact/signals-core';
import type { Source } from '../../core/dispatcher.js';
import { anchorAround } from '../views/base/coordinates.js';
import type { Closable } from '../views/base/host.js';
import { ViewNode } from '../views/base/node.js';
import { read } from '../views/base/props.js';
import { label } from '../views/text/label.js';

const DELAY = 600;

/** Shows the tooltip of the view that the pointer or the keyboard rests on. */
export class Tooltips {
  #owner: ViewNode | undefined;
  #timer: Source | undefined;
  #popup: Closable | undefined;

  restOn(views: readonly ViewNode[]): void {
    const owner = views.find((view) => view.props.tooltip !== undefined);
    if (owner === this.#owner) return;
    this.hide();
    this.#owner = owner;
    this.#timer = owner?.host?.window.dispatcher.addTimeout(DELAY, () => this.#show(owner), { keepAlive: false });
  }

  /** It stays hidden until the pointer has been elsewhere. Says whether one was showing. */
  hide(): boolean {
    const shown = this.#popup !== undefined;
    this.#timer?.remove();
    this.#popup?.close();
    return shown;
  }

  #show(owner: ViewNode): void {
    const text = owner.props.tooltip!;
    if (!owner.host || !untracked(() => read(text))) return;
    const content = new ViewNode(
      { padding: { horizontal: 10, vertical: 5 }, maxWidth: 360, disabled: false },
      { describe: () => ({ role: 'tooltip', name: read(text), children: [] }) },
      label({ text }),
    );
    this.#popup = owner.window.openPopup({
      owner,
      content,
      anchor: anchorAround(owner, 5),
      dismissable: false,
      standalone: true,
      onClose: () => (this.#popup = undefined),
    });
  }
}
