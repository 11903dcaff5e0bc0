import { BusInterface } from '../../core/dbus/interface.js';
import type { AccessibleRequest, Role } from '../node.js';
import { itemAt, perform, type Target } from './target.js';

// The names that GTK gives, which test tools look for.
const NAMES: Partial<Record<Role, string>> = { combobox: 'press', textbox: 'activate' };

export const action = new BusInterface<Target>('org.a11y.atspi.Action')
  .property('NActions', 'i', (target) => actionsOf(target).length)
  .method('GetName', 'i', 's', (target, [index]) => [actionAt(target, index).name])
  .method('GetLocalizedName', 'i', 's', (target, [index]) => [actionAt(target, index).name])
  .method('GetDescription', 'i', 's', (target, [index]) => [actionAt(target, index).description])
  .method('GetKeyBinding', 'i', 's', (target, [index]) => [actionAt(target, index).keyBinding])
  .method('GetActions', '', 'a(sss)', (target) => [
    actionsOf(target).map(({ name, description, keyBinding }): [string, string, string] => [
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

function actionsOf({ entry }: Target): Action[] {
  const name = NAMES[entry.description.role] ?? 'click';
  return [{ name, description: '', keyBinding: '', request: { type: 'activate' } }];
}

function actionAt(target: Target, index: number): Action {
  return itemAt(actionsOf(target), index, 'action');
}
