/** The calls that read one object. */
import type { Reference } from '../../../a11y/atspi/references.js';
import { ROLE_NUMBERS } from '../../../a11y/atspi/vocabulary.js';
import type { RangeValue, Role, TextContent } from '../../../a11y/node.js';
import { type BusElement, isGtk4 } from './bus-element.js';
import { type AtspiClient, optional } from './client.js';
import { hasState } from './translate.js';

/** What a toolkit's cache tells of an object in one call for all of them. */
export interface Basics {
  readonly name: string;
  readonly help: string;
  readonly role: number;
  readonly states: readonly number[];
  readonly interfaces: readonly string[];
  /** -1 if it has to be asked for. */
  readonly childCount: number;
}

const LABELLED_BY = 2;

export function offers({ interfaces }: Basics, name: string): boolean {
  return interfaces.includes(`org.a11y.atspi.${name}`);
}

export async function readBasics(client: AtspiClient, reference: Reference): Promise<Basics> {
  const [name, help, [role], [states], [interfaces]] = await Promise.all([
    client.get(reference, 'Accessible.Name'),
    client.get(reference, 'Accessible.Description'),
    client.call(reference, 'Accessible.GetRole', 'u'),
    client.call(reference, 'Accessible.GetState', 'au'),
    client.call(reference, 'Accessible.GetInterfaces', 'as'),
  ]);
  return { name: String(name), help: String(help), role, states, interfaces, childCount: -1 };
}

export async function readAttributes(client: AtspiClient, reference: Reference): Promise<Record<string, string>> {
  const [attributes] = await optional(client.call(reference, 'Accessible.GetAttributes', 'a{ss}'), [{}]);
  return attributes;
}

export async function readLabel(client: AtspiClient, reference: Reference): Promise<string | undefined> {
  const [relations] = await optional(client.call(reference, 'Accessible.GetRelationSet', 'a(ua(so))'), [[]]);
  const label = relations.find(([type]) => type === LABELLED_BY)?.[1][0];
  if (!label) return undefined;
  const name = String(await client.get(label, 'Accessible.Name'));
  if (name) return name;
  // In GTK 4.18, the label of a menu's item has text and no name.
  const length = Number(await optional(client.get(label, 'Text.CharacterCount'), 0));
  return length > 0 ? (await client.call(label, 'Text.GetText', 's', 'ii', [0, length]))[0] : '';
}

export async function readText(
  client: AtspiClient,
  { reference, application, inPage }: Pick<BusElement, 'reference' | 'application' | 'inPage'>,
  role: Role,
  basics: Basics,
): Promise<TextContent> {
  // GTK 4 gives nothing for the usual end of -1.
  const end = isGtk4(application) ? Number(await client.get(reference, 'Text.CharacterCount')) : -1;
  const [content] = await client.call(reference, 'Text.GetText', 's', 'ii', [0, end]);
  // A stepper has the state for Orca's sake, and takes no text.
  const isStepper =
    role === 'spinbutton' && !inPage && application.toolkit === 'Mullion' && !offers(basics, 'EditableText');
  // Qt's spin box takes text, and lacks the state.
  const isQtSpinBox = role === 'spinbutton' && application.toolkit === 'Qt' && offers(basics, 'EditableText');
  return {
    content,
    editable: (hasState(basics.states, 'editable') || isQtSpinBox) && role !== 'label' && !isStepper,
    multiline: hasState(basics.states, 'multi-line'),
    password: basics.role === ROLE_NUMBERS['password text'],
  };
}

export async function readValue(client: AtspiClient, reference: Reference): Promise<RangeValue> {
  const names = ['CurrentValue', 'MinimumValue', 'MaximumValue', 'MinimumIncrement'];
  const numbers = await Promise.all(names.map((name) => optional(client.get(reference, `Value.${name}`), 0)));
  const [current = 0, min = 0, max = 0, step = 0] = numbers.map(Number);
  return { current, min, max, step };
}
