import type { AccessibleNode, Description } from './node.js';
import { isTextField } from './roles.js';
import { readOnce } from './walk.js';

/** A node with its name settled. It may come from this process or from the bus. */
export interface Listed {
  readonly description: Description;
  readonly name: string;
  readonly hidden: boolean;
  readonly focused: boolean;
  readonly children: readonly Listed[];
}

export interface ListingOptions {
  /** Whether to mark the active window and the focused node. */
  readonly focus: boolean;
}

/** Lists what a screen reader would find in `node`: one line a node, with its role, name, states and value. */
export function formatTree(node: AccessibleNode): string {
  return listLines(readOnce(node), { focus: true }).join('\n');
}

export function listLines(node: Listed, options: ListingOptions): string[] {
  if (node.hidden) return [];
  const inside = node.children.flatMap((child) => listLines(child, options));
  if (node.description.role === 'generic' && !node.name && !node.focused) return inside;
  return [formatLine(node, options), ...inside.map((line) => `  ${line}`)];
}

export function formatLine(node: Listed, options: ListingOptions = { focus: false }): string {
  const { description, name, focused } = node;
  const focus = options.focus ? [description.active && 'active', focused && 'focused'] : [];
  const states = [...focus, ...statesOf(description)].filter(Boolean).join(', ');
  const head = [description.role, name && JSON.stringify(name), states && `[${states}]`].filter(Boolean).join(' ');
  const value = formatValue(node);
  return value ? `${head}: ${value}` : head;
}

/** What a combo box shows. */
export function choiceOf({ description, children }: Listed): string | undefined {
  const chosen = (nodes: readonly Listed[]): Listed[] =>
    nodes.flatMap((node) => (node.description.selected ? node : chosen(node.children)));
  return description.text?.content ?? chosen(children)[0]?.name;
}

function statesOf(description: Description): unknown[] {
  const { disabled, checked, pressed, selected, expanded, required, invalid, busy, level, itemCount, text } =
    description;
  return [
    disabled && 'disabled',
    checked !== undefined && (checked === 'mixed' ? 'mixed' : checked ? 'checked' : 'not checked'),
    pressed !== undefined && (pressed ? 'pressed' : 'not pressed'),
    selected && 'selected',
    expanded !== undefined && (expanded ? 'expanded' : 'collapsed'),
    required && 'required',
    invalid && 'invalid',
    busy && 'busy',
    level !== undefined && `level ${level}`,
    itemCount !== undefined && `${itemCount} items`,
    text?.password && 'password',
    text?.editable && text.multiline && 'multiline',
  ];
}

function formatValue(node: Listed): string | undefined {
  const { role, value, text } = node.description;
  if (value) return `${value.current} (${value.min} to ${value.max})`;
  if (role === 'combobox') return JSON.stringify(choiceOf(node));
  return text && (isTextField(node) || (text.content && text.content !== node.name))
    ? JSON.stringify(text.content)
    : undefined;
}
