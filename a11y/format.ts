import type { AccessibleNode, Description } from './node.js';
import { readableText } from './text/content.js';

/** Lists what a screen reader would find in `node`: one line a node, with its role, name, states and value. */
export function formatTree(node: AccessibleNode): string {
  const lines: string[] = [];
  const seen = new Set<AccessibleNode>();
  const visit = (current: AccessibleNode, indent: string): void => {
    if (seen.has(current)) return;
    seen.add(current);
    const description = current.describe();
    if (description.hidden) return;
    const name = description.name ?? description.labelledBy?.describe().name;
    const listed = description.role !== 'generic' || Boolean(name);
    if (listed) lines.push(indent + formatLine(description, name));
    for (const child of description.children ?? []) visit(child, listed ? `${indent}  ` : indent);
  };
  visit(node, '');
  return lines.join('\n');
}

function formatLine(description: Description, name: string | undefined): string {
  const states = formatStates(description).join(', ');
  const head = [description.role, name && JSON.stringify(name), states && `[${states}]`].filter(Boolean).join(' ');
  const value = formatValue(description, name);
  return value ? `${head}: ${value}` : head;
}

function formatStates({ active, disabled, checked, selected, expanded, level, text }: Description): string[] {
  return [
    active && 'active',
    disabled && 'disabled',
    checked !== undefined && (checked ? 'checked' : 'not checked'),
    selected && 'selected',
    expanded !== undefined && (expanded ? 'expanded' : 'collapsed'),
    level !== undefined && `level ${level}`,
    text?.password && 'password',
    text?.editable && text.multiline && 'multiline',
  ].filter((state) => typeof state === 'string');
}

function formatValue(description: Description, name: string | undefined): string | undefined {
  const { role, value, text } = description;
  if (value) return `${value.current} (${value.min} to ${value.max})`;
  if (text) return role === 'textbox' || text.content !== name ? JSON.stringify(readableText(text)) : undefined;
  if (role !== 'combobox') return undefined;
  const options = describeChildren(description).flatMap(describeChildren);
  return JSON.stringify(options.find((option) => option.selected)?.name);
}

function describeChildren({ children = [] }: Description): Description[] {
  return children.map((child) => child.describe());
}
