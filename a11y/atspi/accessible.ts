import { BusInterface } from '../../core/dbus/interface.js';
import { closest, descendants, indexInParent, isChoiceList, isRoot, type Entry } from '../entry.js';
import { action } from './action.js';
import { application, currentLocale, TOOLKIT_NAME } from './application.js';
import { component } from './component.js';
import { editableText } from './editable-text.js';
import type { Reference } from './references.js';
import { selection } from './selection.js';
import { itemAt, type Target } from './target.js';
import { text } from './text.js';
import { value } from './value.js';
import { ROLE_NUMBERS, roleOf, stateWords } from './vocabulary.js';

const Relation = { labelFor: 1, labelledBy: 2, memberOf: 5 } as const;

const accessible: BusInterface<Target> = new BusInterface<Target>('org.a11y.atspi.Accessible')
  .property('Name', 's', ({ entry }) => entry.name)
  .property('Description', 's', ({ entry }) => entry.description.description ?? '')
  .property('Parent', '(so)', parentOf)
  .property('ChildCount', 'i', ({ entry }) => entry.children.length)
  .property('Locale', 's', currentLocale)
  .property('AccessibleId', 's', () => '')
  .property('HelpText', 's', () => '')
  .method('GetChildAtIndex', 'i', '(so)', ({ app, entry }, [index]) => [
    app.referenceTo(itemAt(entry.children, index, 'child')),
  ])
  .method('GetChildren', '', 'a(so)', ({ app, entry }) => [entry.children.map((child) => app.referenceTo(child))])
  .method('GetIndexInParent', '', 'i', ({ entry }) => [indexInParent(entry)])
  .method('GetRelationSet', '', 'a(ua(so))', (target) => [relationsOf(target)])
  .method('GetRole', '', 'u', ({ entry }) => [ROLE_NUMBERS[roleOf(entry)]])
  .method('GetRoleName', '', 's', ({ entry }) => [roleOf(entry)])
  .method('GetLocalizedRoleName', '', 's', ({ entry }) => [roleOf(entry)])
  .method('GetState', '', 'au', ({ entry }) => [stateWords(entry)])
  .method('GetAttributes', '', 'a{ss}', ({ entry }) => [attributesOf(entry)])
  .method('GetApplication', '', '(so)', ({ app }) => [app.referenceTo(app.tree.root)])
  .method('GetInterfaces', '', 'as', ({ entry }) => [interfacesOf(entry).map(({ name }) => name)]);

export function interfacesOf(entry: Entry): BusInterface<Target>[] {
  if (isRoot(entry)) return [accessible, application];
  const { description } = entry;
  const optional = [
    description.activatable && action,
    description.text && text,
    description.text?.editable && editableText,
    description.value && value,
    isChoiceList(entry) && selection,
  ];
  return [accessible, component, ...optional.filter((each) => each instanceof BusInterface)];
}

export function parentOf({ app, entry }: Target): Reference {
  return isRoot(entry) ? app.registry.desktop : app.referenceTo(entry.parent);
}

function attributesOf({ description: { level, text: content } }: Entry): Record<string, string> {
  return {
    toolkit: TOOLKIT_NAME,
    ...(level !== undefined && { level: String(level) }),
    ...(content?.placeholder && { 'placeholder-text': content.placeholder }),
  };
}

function relationsOf({ app, entry }: Target): [number, Reference[]][] {
  const label = app.tree.entryOf(entry.description.labelledBy);
  const relations: [number, Entry[]][] = [
    [Relation.labelFor, app.tree.entries.filter(({ description }) => description.labelledBy === entry.node)],
    [Relation.labelledBy, label ? [label] : []],
    // Orca 43 counts "1 of 2" from the end of this list, which GTK gives in reverse.
    [Relation.memberOf, radiosBeside(entry).reverse()],
  ];
  return relations
    .filter(([, targets]) => targets.length > 0)
    .map(([type, targets]) => [type, targets.map((each) => app.referenceTo(each))]);
}

function radiosBeside(entry: Entry): Entry[] {
  const groupOf = (each: Entry): Entry | undefined =>
    each.description.role === 'radio'
      ? closest(each, ({ description }) => description.role === 'radiogroup')
      : undefined;
  const group = groupOf(entry);
  return group ? descendants(group).filter((each) => groupOf(each) === group) : [];
}
