import type { Reference } from '../../../a11y/atspi/references.js';
import { ROLE_NUMBERS } from '../../../a11y/atspi/vocabulary.js';
import type { Variant } from '../../../core/dbus/signature.js';
import type { AtspiClient } from '../../testing/atspi/client.js';
import type { Application } from '../../testing/atspi/bus-element.js';
import { translate } from '../../testing/atspi/translate.js';

export interface BusEvent {
  /** As AT-SPI clients name it: `object:state-changed:focused`. */
  readonly type: string;
  /** Undefined when the source had gone before it could be asked. */
  readonly role: string | undefined;
  readonly name: string;
  readonly detail1: number;
  readonly detail2: number;
  readonly text: string | undefined;
}

/** All but the bounds and visible data, which change with every frame of a movement. */
const MEMBERS = {
  Window: ['Create', 'Destroy', 'Activate', 'Deactivate', 'Minimize', 'Maximize', 'Restore'],
  // prettier-ignore
  Object: [
    'StateChanged', 'PropertyChange', 'ChildrenChanged', 'SelectionChanged', 'ActiveDescendantChanged', 'Announcement',
    'TextChanged', 'TextCaretMoved', 'TextSelectionChanged', 'TextAttributesChanged', 'AttributesChanged',
    'RowInserted', 'RowDeleted', 'RowReordered', 'ColumnInserted', 'ColumnDeleted', 'ColumnReordered', 'ModelChanged',
  ],
};

const REGISTRY: Reference = ['org.a11y.atspi.Registry', '/org/a11y/atspi/registry'];

const typeOf = (category: string, member: string): string =>
  `${category}:${member.replace(/(?<=.)[A-Z]/g, '-$&')}`.toLowerCase();

/** Resolves once the program is being heard. `ended` resolves when it has left the bus and its events are told. */
export async function listen(
  client: AtspiClient,
  { reference: [sender] }: Application,
  tell: (event: BusEvent) => void,
): Promise<{ ended: Promise<unknown> }> {
  let told: Promise<unknown> = Promise.resolve();
  const subscribe = async (category: string, member: string): Promise<void> => {
    const type = typeOf(category, member);
    await client.bus.subscribe<string>(
      { sender, interface: `org.a11y.atspi.Event.${category}`, member },
      (values, path) => {
        const [detail, detail1, detail2, data] = values as unknown as [string, number, number, Variant?];
        const source = describe(client, [sender, path]);
        const text = typeof data?.value === 'string' && data.value ? data.value : undefined;
        // Sources are asked about at once, and told in order.
        told = told.then(async () =>
          tell({ type: detail ? `${type}:${detail}` : type, ...(await source), detail1, detail2, text }),
        );
      },
    );
    // Programs send only what someone has asked the registry for. An older registry takes only the name.
    await client
      .call(REGISTRY, 'Registry.RegisterEvent', '', 'sass', [type, [], ''])
      .catch(() => client.call(REGISTRY, 'Registry.RegisterEvent', '', 's', [type]));
  };
  await Promise.all(
    Object.entries(MEMBERS).flatMap(([category, members]) => members.map((member) => subscribe(category, member))),
  );
  const left = new Promise((resolve, reject) => {
    client.bus.watchOwner(sender, (owner) => owner ?? resolve(undefined)).catch(reject);
  });
  return { ended: Promise.race([left, client.closed]).then(() => told) };
}

async function describe(client: AtspiClient, source: Reference): Promise<Pick<BusEvent, 'role' | 'name'>> {
  try {
    const [name, [role], [states], [attributes]] = await Promise.all([
      client.get(source, 'Accessible.Name'),
      client.call(source, 'Accessible.GetRole', 'u'),
      client.call(source, 'Accessible.GetState', 'au'),
      client.call(source, 'Accessible.GetAttributes', 'a{ss}'),
    ]);
    const basics = { name: String(name), role, states, attributes, interfaces: [], outer: [] };
    return { role: role === ROLE_NUMBERS.application ? 'application' : translate(basics).role, name: basics.name };
  } catch {
    return { role: undefined, name: '' };
  }
}

export function formatEvent({ type, role = '(gone)', name, detail1, detail2, text }: BusEvent): string {
  const numbers = detail2
    ? `${detail1},${detail2}`
    : detail1 || /state-changed|caret|children/.test(type)
      ? `${detail1}`
      : '';
  return [type, numbers, text && JSON.stringify(text), 'on', role, name && JSON.stringify(name)]
    .filter(Boolean)
    .join(' ');
}
