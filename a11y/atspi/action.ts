import { BusInterface } from '../../core/dbus/interface.js';
import { closest, type Entry } from '../entry.js';
import type { AccessibleRequest, Role } from '../node.js';
import { hasRole } from '../roles.js';
import { keyBindingOf } from './key-binding.js';
import { itemAt, perform, type Target } from './target.js';

// The names that GTK gives, which test tools look for.
const NAMES: Partial<Record<Role, string>> = {
  combobox: 'press',
  textbox: 'activate',
  searchbox: 'activate',
  link: 'jump',
  switch: 'toggle',
};

export const action = new BusInterface<Target>('org.a11y.atspi.Action')
  .property('NActions', 'i', (target) => actionsOf(target.entry).length)
  .method('GetName', 'i', 's', (target, [index]) => [actionAt(target, index).name])
  .method('GetLocalizedName', 'i', 's', (target, [index]) => [actionAt(target, index).name])
  .method('GetDescription', 'i', 's', (target, [index]) => [actionAt(target, index).description])
  .method('GetKeyBinding', 'i', 's', (target, [index]) => [actionAt(target, index).keyBinding])
  .method('GetActions', '', 'a(sss)', (target) => [
    actionsOf(target.entry).map(({ name, description, keyBinding }): [string, string, string] => [
      name,
      description,
      keyBinding,
    ]),
  ])
  .method('DoAction', 'i', 'b', (target, [index]) => [perform(target, actionAt(target, index).request)]);

interface Action {
  readonly name: string;
  readonly description: string;
  readonly keyBinding: string;
  readonly request: AccessibleRequest;
}

export function actionsOf({ description, parent }: Entry): Action[] {
  const { role, activatable, shortcut, expanded, actions = [] } = description;
  const requests: [name: string, request: AccessibleRequest][] = [];
  if (activatable || shortcut) requests.push([NAMES[role] ?? 'click', { type: 'activate' }]);
  if (expanded !== undefined && (role === 'treeitem' || role === 'row')) {
    requests.push(['expand or contract', { type: 'set-expanded', expanded: !expanded }]);
  }
  for (const name of actions) requests.push([name, { type: 'action', name }]);
  const holder = closest(parent, hasRole('menubar', 'menu', 'menuitem'));
  const keyBinding = keyBindingOf(description, holder !== undefined && holder.description.role !== 'menubar');
  return requests.map(([name, request], at) => ({ name, description: '', keyBinding: at ? '' : keyBinding, request }));
}

function actionAt(target: Target, index: number): Action {
  return itemAt(actionsOf(target.entry), index, 'action');
}
