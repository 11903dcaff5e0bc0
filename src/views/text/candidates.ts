import { signal } from '@preact/signals-core';
import { sameRect, type LogicalRect } from '../../../core/geometry.js';
import type { Candidates } from '../../../core/text-input.js';
import { rowLayout } from '../../layout/linear.js';
import { each } from '../base/fragments.js';
import type { Closable } from '../base/host.js';
import { ViewNode } from '../base/node.js';
import { press } from '../behaviours/press.js';
import { flex } from '../containers/stacks.js';
import { silentLabel } from './label.js';

const ITEM = rowLayout({ spacing: 6 });
const PADDING = { horizontal: 8, vertical: 3 };

/** An input method's list of conversions, for desktops that have no panel to show it. */
export class CandidateList {
  #open: { readonly popup: Closable; readonly anchor: LogicalRect; show(page: Candidates): void } | undefined;

  /** `anchor` is in the field's coordinates. */
  show(candidates: Candidates, field: ViewNode, anchor: LogicalRect): void {
    if (this.#open && sameRect(anchor, this.#open.anchor)) return this.#open.show(candidates);
    this.hide();
    const page = signal(candidates);
    const popup = field.window.openPopup({
      owner: field,
      content: listOf(() => page.value),
      anchor,
      dismissable: false,
      standalone: true,
      onClose: () => (this.#open = undefined),
    });
    this.#open = { popup, anchor, show: (next) => void (page.value = next) };
  }

  hide(): void {
    this.#open?.popup.close();
  }
}

function listOf(page: () => Candidates): ViewNode {
  const heading = silentLabel({
    text: () => page().heading,
    visible: () => page().heading !== '',
    padding: PADDING,
    style: { color: 'textMuted' },
  });
  const items = each({ items: () => page().items.keys() }, (index) => itemOf(page, index.value));
  return new ViewNode(
    { padding: 4 },
    { describe: () => ({ role: 'listbox', name: 'Candidates' }) },
    flex({ axis: 'column' }, [heading, flex({ axis: () => (page().vertical ? 'column' : 'row') }, items)]),
  );
}

function itemOf(page: () => Candidates, index: number): ViewNode {
  const selected = (): boolean => page().selected === index;
  const text = (): string => page().items[index]?.text ?? '';
  return new ViewNode(
    { padding: PADDING },
    {
      layout: () => ITEM,
      keepsFocusAway: true,
      style: () =>
        selected()
          ? { radius: 4, background: 'accent', color: 'onAccent' }
          : { radius: 4, hover: { background: 'hover' } },
      behaviours: [press(() => page().choose(index))],
      describe: () => ({ role: 'option', name: text(), selected: selected(), activatable: true, children: [] }),
      perform: ({ type }) => type === 'activate' && (page().choose(index), true),
    },
    [silentLabel({ text: () => page().items[index]?.label ?? '', style: { opacity: 0.75 } }), silentLabel({ text })],
  );
}
