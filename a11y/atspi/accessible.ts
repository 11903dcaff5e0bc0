import { BusInterface } from '../../core/dbus/interface.js';
import { isRoot, type Entry } from '../entry.js';
import { isChoiceList } from '../roles.js';
import { action, actionsOf } from './action.js';
import { application, currentLocale } from './application.js';
import { attributesOf } from './attributes.js';
import { childrenOf, indexInParent } from './children.js';
import { createCollection } from './collection.js';
import { component } from './component.js';
import { editableText } from './editable-text.js';
import { hyperlink } from './hyperlink.js';
import { hypertext } from './hypertext.js';
import { image } from './image.js';
import { plugOf } from './plugs.js';
import type { Reference } from './references.js';
import { relationsOf } from './relations.js';
import { selection } from './selection.js';
import { isServedAsCell, tableCell } from './table-cell.js';
import { isServedAsTable, table } from './table.js';
import { noSuch, servedRole, type Target } from './target.js';
import { text } from './text.js';
import { value } from './value.js';
import { ROLE_NUMBERS, stateWords } from './vocabulary.js';

const accessible: BusInterface<Target> = new BusInterface<Target>('org.a11y.atspi.Accessible')
  .property('Name', 's', ({ entry }) => entry.name)
  .property('Description', 's', ({ entry }) => entry.help)
  .property('Parent', '(so)', parentOf)
  .property('ChildCount', 'i', ({ entry }) => (plugOf(entry) ? 1 : childrenOf(entry).count))
  .property('Locale', 's', currentLocale)
  .property('AccessibleId', 's', ({ entry }) => entry.description.automationId ?? '')
  .property('HelpText', 's', () => '')
  .method('GetChildAtIndex', 'i', '(so)', ({ app, entry }, [index]) => [
    (index === 0 && plugOf(entry)) || app.referenceTo(childrenOf(entry).at(index) ?? noSuch('child', index)),
  ])
  .method('GetChildren', '', 'a(so)', ({ app, entry }) => {
    const [plug, children] = [plugOf(entry), childrenOf(entry)];
    if (plug) return [[plug]];
    return [Array.from({ length: children.count }, (_, index) => app.referenceTo(children.at(index)))];
  })
  .method('GetIndexInParent', '', 'i', ({ entry }) => [indexInParent(entry)])
  .method('GetRelationSet', '', 'a(ua(so))', ({ app, entry }) => [
    relationsOf({ app, entry }).map(([type, targets]): [number, Reference[]] => [type, targets.map(app.referenceTo)]),
  ])
  .method('GetRole', '', 'u', (target) => [ROLE_NUMBERS[servedRole(target)]])
  .method('GetRoleName', '', 's', (target) => [servedRole(target)])
  .method('GetLocalizedRoleName', '', 's', (target) => [servedRole(target)])
  .method('GetState', '', 'au', ({ app, entry }) => [stateWords(entry, app.registry.screenReader)])
  .method('GetAttributes', '', 'a{ss}', (target) => [attributesOf(target)])
  .method('GetApplication', '', '(so)', ({ app }) => [app.referenceTo(app.tree.root)])
  .method('GetInterfaces', '', 'as', ({ entry }) => [interfaceNamesOf(entry)]);

const collection = createCollection(interfaceNamesOf);

export function interfaceNamesOf(entry: Entry): string[] {
  return interfacesOf(entry).map(({ name }) => name);
}

export function interfacesOf(entry: Entry): BusInterface<Target>[] {
  if (isRoot(entry)) return [accessible, application, collection];
  const { description } = entry;
  const optional = [
    actionsOf(entry).length > 0 && action,
    description.text && text,
    description.text?.editable && editableText,
    description.text?.links?.length && hypertext,
    description.role === 'link' && hyperlink,
    description.role === 'img' && image,
    description.value && value,
    isChoiceList(entry) && selection,
    isServedAsTable(entry) && table,
    isServedAsCell(entry) && tableCell,
  ];
  return [accessible, component, collection, ...optional.filter((each) => each instanceof BusInterface)];
}

export function parentOf({ app, entry }: Target): Reference {
  return isRoot(entry) ? app.registry.desktop : app.referenceTo(entry.parent);
}
