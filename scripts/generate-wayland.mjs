// Writes backends/wayland/generated/ from the protocol XML in libwayland-dev and wayland-protocols.
// Usage: node scripts/generate-wayland.mjs [OUTPUT_FOLDER]
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { XMLParser } from 'fast-xml-parser';

// Each interface is cut off at the version that the backend was written for, so newer XML gives the same output.
// Beside the version are the enums to keep.
const PROTOCOLS = {
  'wayland/wayland.xml': {
    wl_display: [1],
    wl_registry: [1],
    wl_callback: [1],
    wl_compositor: [4],
    wl_surface: [4],
    wl_region: [1],
    wl_shm: [1],
    wl_shm_pool: [1],
    wl_buffer: [1],
    wl_output: [4, 'mode'],
    wl_seat: [8, 'capability'],
    wl_pointer: [8, 'button_state', 'axis', 'axis_source'],
    wl_keyboard: [8, 'keymap_format', 'key_state'],
    wl_touch: [8],
    wl_data_device_manager: [3, 'dnd_action'],
    wl_data_device: [3],
    wl_data_source: [3],
    wl_data_offer: [3],
  },
  'wayland-protocols/unstable/primary-selection/primary-selection-unstable-v1.xml': {
    zwp_primary_selection_device_manager_v1: [1],
    zwp_primary_selection_device_v1: [1],
    zwp_primary_selection_source_v1: [1],
    zwp_primary_selection_offer_v1: [1],
  },
  'wayland-protocols/stable/xdg-shell/xdg-shell.xml': {
    xdg_wm_base: [5],
    xdg_positioner: [5, 'anchor', 'gravity', 'constraint_adjustment'],
    xdg_surface: [5],
    xdg_toplevel: [5, 'state', 'resize_edge', 'wm_capabilities'],
    xdg_popup: [5],
  },
  'wayland-protocols/stable/viewporter/viewporter.xml': { wp_viewporter: [1], wp_viewport: [1] },
  'wayland-protocols/staging/fractional-scale/fractional-scale-v1.xml': {
    wp_fractional_scale_manager_v1: [1],
    wp_fractional_scale_v1: [1],
  },
  'wayland-protocols/unstable/xdg-output/xdg-output-unstable-v1.xml': {
    zxdg_output_manager_v1: [3],
    zxdg_output_v1: [3],
  },
  'wayland-protocols/unstable/xdg-foreign/xdg-foreign-unstable-v1.xml': {
    zxdg_exporter_v1: [1],
    zxdg_exported_v1: [1],
  },
  'wayland-protocols/unstable/xdg-foreign/xdg-foreign-unstable-v2.xml': {
    zxdg_exporter_v2: [1],
    zxdg_exported_v2: [1],
  },
  'wayland-protocols/unstable/pointer-gestures/pointer-gestures-unstable-v1.xml': {
    zwp_pointer_gestures_v1: [1],
    zwp_pointer_gesture_swipe_v1: [1],
    zwp_pointer_gesture_pinch_v1: [1],
  },
  'wayland-protocols/staging/xdg-activation/xdg-activation-v1.xml': {
    xdg_activation_v1: [1],
    xdg_activation_token_v1: [1],
  },
  'wayland-protocols/unstable/text-input/text-input-unstable-v3.xml': {
    zwp_text_input_manager_v3: [1],
    zwp_text_input_v3: [1, 'change_cause', 'content_hint', 'content_purpose'],
  },
  'wayland-protocols/unstable/xdg-decoration/xdg-decoration-unstable-v1.xml': {
    zxdg_decoration_manager_v1: [1],
    zxdg_toplevel_decoration_v1: [1, 'mode'],
  },
};

const LETTERS = { int: 'i', uint: 'u', fixed: 'f', string: 's', object: 'o', new_id: 'n', array: 'a', fd: 'h' };
const PLAIN_TYPES = { string: 'string', array: 'Uint8Array' };

const parser = new XMLParser({
  ignoreAttributes: false,
  attributeNamePrefix: '',
  isArray: (name, _path, _leaf, isAttribute) =>
    !isAttribute && ['interface', 'request', 'event', 'arg', 'enum', 'entry'].includes(name),
});

// Both versions of xdg-foreign are in use.
const moduleOf = (path) =>
  basename(path, '.xml').replace(path.includes('foreign') ? '-unstable' : /(-unstable)?-v\d+$/, '');
const typeName = (name) => name.replace(/(?:^|_)(.)/g, (_, letter) => letter.toUpperCase());
const isDestructor = ({ name }) => name === 'destroy' || name === 'release';
const createdBy = ({ arg = [] }) => arg.find(({ type }) => type === 'new_id');

function signatureOf({ since = '', arg = [] }) {
  const letters = arg.map((each) => {
    if (each.type === 'new_id' && !each.interface) return 'sun';
    return (each['allow-null'] === 'true' ? '?' : '') + LETTERS[each.type];
  });
  return since + letters.join('');
}

function table(key, messages) {
  const entries = messages.map((message) => {
    const creates = createdBy(message)?.interface;
    const signature = `'${signatureOf(message)}'`;
    return `${message.name}: ${creates ? `[${signature}, () => ${creates}]` : signature}`;
  });
  return entries.length > 0 ? [`  ${key}: { ${entries.join(', ')} },`] : [];
}

function parameter(arg, inEvent) {
  const isObject = arg.type === 'object' || arg.type === 'new_id';
  const type = isObject ? typeName(arg.interface ?? 'wayland_object') : (PLAIN_TYPES[arg.type] ?? 'number');
  // An event can name an object that the client has since destroyed.
  const nullable = arg['allow-null'] === 'true' || (inEvent && arg.type === 'object');
  return `${arg.name === 'interface' ? 'interface_name' : arg.name}: ${type}${nullable ? ' | null' : ''}`;
}

function requestMethod(request) {
  const created = createdBy(request);
  const parameters = (request.arg ?? []).filter((arg) => arg !== created).map((arg) => parameter(arg, false));
  if (created && !created.interface) {
    const all = [...parameters, 'declaration: Interface<T>', 'version: number'];
    return `  ${request.name}<T extends WaylandObject<never>>(${all.join(', ')}): T;`;
  }
  return `  ${request.name}(${parameters.join(', ')}): ${created ? typeName(created.interface) : 'void'};`;
}

function declare(definition, [version, ...enums]) {
  const { name } = definition;
  if (Number(definition.version) < version) throw new Error(`The installed ${name} is older than version ${version}.`);
  const known = (items = []) => items.filter(({ since = 1 }) => Number(since) <= version);
  const requests = known(definition.request);
  const events = known(definition.event);
  const odd = requests.find((request) => isDestructor(request) !== (request.type === 'destructor' && !request.arg));
  if (odd) throw new Error(`${name}.${odd.name} breaks the rule that destructors are named destroy or release.`);

  const type = typeName(name);
  const handlers = events.map(
    (event) => `  ${event.name}(${(event.arg ?? []).map((arg) => parameter(arg, true)).join(', ')}): void;`,
  );
  const methods = requests.filter((request) => !isDestructor(request)).map(requestMethod);
  const base = events.length > 0 ? `WaylandObject<${type}Events>` : 'WaylandObject';
  return [
    ...(events.length > 0 ? [`export interface ${type}Events {`, ...handlers, '}'] : []),
    ...(methods.length > 0
      ? [`export interface ${type} extends ${base} {`, ...methods, '}']
      : [`export type ${type} = ${base};`]),
    `export const ${name}: Interface<${type}> = {`,
    `  name: '${name}', version: ${version},`,
    ...table('requests', requests),
    ...table('events', events),
    '};',
    ...enums.map((wanted) => {
      const entries = known(definition.enum.find((each) => each.name === wanted).entry);
      const values = entries.map((entry) => `${entry.name}: ${entry.value}`).join(', ');
      return `export const ${type}${typeName(wanted)} = { ${values} } as const;`;
    }),
  ].join('\n');
}

function generate(path, wanted) {
  const file = join('/usr/share', path);
  if (!existsSync(file)) throw new Error(`${file} is missing. Install libwayland-dev and wayland-protocols.`);
  const definitions = parser.parse(readFileSync(file, 'utf8')).protocol.interface;
  const body = Object.entries(wanted)
    .map(([name, options]) =>
      declare(
        definitions.find((each) => each.name === name),
        options,
      ),
    )
    .join('\n\n');
  const imports = Object.entries(PROTOCOLS).flatMap(([other, interfaces]) => {
    const used = Object.keys(other === path ? {} : interfaces)
      .flatMap((name) => [name, typeName(name)])
      .filter((word) => new RegExp(`\\b${word}\\b`).test(body))
      .map((word) => (word.includes('_') ? word : `type ${word}`));
    return used.length > 0 ? [`import { ${used.join(', ')} } from './${moduleOf(other)}.js';`] : [];
  });
  return [
    `// Generated by scripts/generate-wayland.mjs from ${basename(path)}. Do not edit.`,
    "import type { Interface, WaylandObject } from '../interface.js';",
    ...imports,
    '',
    `${body}\n`,
  ].join('\n');
}

const output = process.argv[2] ?? fileURLToPath(new URL('../backends/wayland/generated', import.meta.url));
mkdirSync(output, { recursive: true });
for (const [path, wanted] of Object.entries(PROTOCOLS)) {
  writeFileSync(join(output, `${moduleOf(path)}.ts`), generate(path, wanted));
}
