import type { Accessibility, AccessibleNode, AccessibleRequest, Description, TextRange } from '../../a11y/index.js';
import type { KeyEvent } from '../../core/input.js';

type Host = Pick<Accessibility, 'invalidate' | 'setFocus'>;

/** A hand-made node, which records what it is asked to do. */
export class Control implements AccessibleNode {
  description: Description;
  rect = { x: 0, y: 0, width: 0, height: 0 };
  timesDescribed = 0;
  readonly requests: AccessibleRequest[] = [];
  onKey?: (event: KeyEvent) => void;
  screenPosition?: AccessibleNode['screenPosition'];
  scale?: AccessibleNode['scale'];
  textGeometry?: AccessibleNode['textGeometry'];
  readonly #host: Host;

  constructor(host: Host, description: Description) {
    this.#host = host;
    this.description = description;
  }

  describe() {
    this.timesDescribed++;
    return this.description;
  }

  bounds() {
    return this.rect;
  }

  perform(request: AccessibleRequest) {
    this.requests.push(request);
    return true;
  }

  set(changes: Partial<Description>) {
    this.description = { ...this.description, ...changes };
    this.#host.invalidate(this);
  }

  setText(content: string, caret = content.length, anchor = caret) {
    this.set({ text: { ...this.description.text, content, selection: { anchor, caret } } });
  }
}

/** The sign-up form, with just enough behaviour to be filled in. Its password node forgets to mask its text. */
export function createForm(host: Host) {
  const node = (description: Description) => new Control(host, description);
  const control = (description: Description) => node({ focusable: true, ...description });
  const field = (description: Partial<Description>, traits = {}) => {
    const text = { content: '', selection: { anchor: 0, caret: 0 }, editable: true, ...traits };
    const created = control({ role: 'textbox', text, ...description });
    created.onKey = (event) => edit(created, event);
    return created;
  };
  const focus = (target: Control) => host.setFocus((focused = target));

  const label = node({ role: 'label', name: 'Name', text: { content: 'Name' } });
  const name = field({ labelledBy: label });
  const password = field({ name: 'Password' }, { password: true });
  const notes = field({ name: 'Notes' }, { multiline: true });
  const submit = control({ role: 'button', name: 'Submit', activatable: true });

  const subscribe = control({ role: 'checkbox', name: 'Subscribe', checked: false, activatable: true });
  subscribe.onKey = ({ key }) => key === ' ' && subscribe.set({ checked: !subscribe.description.checked });

  const free = control({ role: 'radio', name: 'Free', checked: true, activatable: true });
  const pro = control({ role: 'radio', name: 'Pro', checked: false, activatable: true });
  const plan = node({ role: 'radiogroup', name: 'Plan', children: [free, pro] });
  free.onKey = ({ key }) => {
    if (key !== 'ArrowDown') return;
    free.set({ checked: false });
    pro.set({ checked: true });
    focus(pro);
  };

  const value = { current: 50, min: 0, max: 100, step: 1 };
  const volume = control({ role: 'slider', name: 'Volume', orientation: 'horizontal', value });
  volume.onKey = ({ key }) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[key] ?? 0;
    volume.set({ value: { ...value, current: volume.description.value!.current + step } });
  };

  const options = ['Chile', 'Japan', 'Kenya'].map((each, at) => node({ role: 'option', name: each, selected: !at }));
  const list = node({ role: 'listbox', hidden: true, children: options });
  const country = control({ role: 'combobox', name: 'Country', expanded: false, activatable: true, children: [list] });
  for (const each of [country, ...options]) {
    each.onKey = ({ key }) => {
      const chosen = options.findIndex(({ description }) => description.selected) + Number(key === 'ArrowDown');
      const expanded = country.description.expanded !== (key === 'Enter');
      options.forEach((option, at) => option.set({ selected: at === chosen }));
      country.set({ expanded });
      list.set({ hidden: !expanded });
      focus(expanded ? options[chosen]! : country);
    };
  }

  const children = [label, name, password, subscribe, plan, volume, country, notes, submit];
  const window = node({ role: 'window', name: 'Sign-up form', active: false, children });
  window.rect = { x: 0, y: 0, width: 300, height: 400 };
  children.forEach((child, row) => (child.rect = { x: 10, y: 10 + 40 * row, width: 200, height: 30 }));

  const fields = { window, label, name, password, volume, notes, submit };
  const choices = { subscribe, plan, free, pro, country, list, options };
  let focused = name;
  return {
    ...fields,
    ...choices,
    node,
    focus,
    setActive(active: boolean) {
      window.set({ active });
      host.setFocus(active ? focused : undefined);
    },
    handleKey(event: KeyEvent) {
      if (event.type === 'keyup') return;
      if (event.key !== 'Tab') return focused.onKey?.(event);
      const order = [name, password, subscribe, pro.description.checked ? pro : free, volume, country, notes, submit];
      focus(order[(order.indexOf(focused) + 1) % order.length]!);
      const content = name.description.text!.content;
      if (focused === name) name.setText(content, content.length, 0);
    },
  };
}

export type Form = ReturnType<typeof createForm>;

function edit(field: Control, { key, text }: KeyEvent) {
  const { content, selection } = field.description.text!;
  const { caret } = selection!;
  const replace = ({ start, end }: TextRange, inserted: string) =>
    field.setText(content.slice(0, start) + inserted + content.slice(end), start + inserted.length);
  if (text || key === 'Enter') replace({ start: caret, end: caret }, text || '\n');
  else if (key === 'Backspace') replace({ start: caret - 1, end: caret }, '');
  else if (key === 'ArrowLeft') field.setText(content, caret - 1);
  else if (key === 'ArrowUp') field.setText(content, 0);
}
