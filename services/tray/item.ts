import { standardError } from '../../core/dbus/errors.js';
import { BusInterface } from '../../core/dbus/interface.js';
import type { Value } from '../../core/dbus/signature.js';
import { escapeMarkup } from '../escape.js';
import { bytesOf, demandIcon, type RgbaImage } from '../image.js';
import { demand, demandText } from '../validate.js';
import type { TrayOptions } from './contract.js';
import { read } from './live.js';

export const ITEM_PATH = '/StatusNotifierItem';
export const MENU_PATH = '/MenuBar';

export interface ItemState {
  readonly title: string;
  readonly tooltip: string;
  readonly status: 'Active' | 'NeedsAttention';
  readonly icon: { readonly name: string; readonly pixmaps: Value<'a(iiay)'> };
}

export interface Item {
  readonly id: string;
  readonly state: ItemState;
  readonly isMenu: boolean;
  activate(): void;
  provideToken(token: string): void;
}

export function readState(options: TrayOptions, appName: string): ItemState {
  const [icon, title, tooltip] = [read(options.icon), read(options.title) ?? appName, read(options.tooltip) ?? ''];
  demand(icon !== undefined, 'A tray item needs an "icon".');
  demandIcon(icon, 'The option "icon"');
  demandText(title, 'The option "title"');
  demandText(tooltip, 'The option "tooltip"');
  return {
    title,
    tooltip,
    status: read(options.needsAttention) ? 'NeedsAttention' : 'Active',
    icon: typeof icon === 'string' ? { name: icon, pixmaps: [] } : { name: '', pixmaps: [toPixmap(icon)] },
  };
}

/** Alpha, red, green, blue. */
function toPixmap(image: RgbaImage): Value<'(iiay)'> {
  const bytes = bytesOf(image);
  for (let at = 0; at < bytes.length; at += 4) {
    const rgba = bytes.readUInt32BE(at);
    bytes.writeUInt32BE(((rgba >>> 8) | (rgba << 24)) >>> 0, at);
  }
  return [image.width, image.height, bytes];
}

export const itemInterface = new BusInterface<Item>('org.kde.StatusNotifierItem')
  .property('Category', 's', () => 'ApplicationStatus')
  .property('Id', 's', ({ id }) => id)
  .property('Title', 's', ({ state }) => state.title)
  .property('Status', 's', ({ state }) => state.status)
  .property('WindowId', 'i', () => 0)
  .property('IconName', 's', ({ state }) => state.icon.name)
  .property('IconPixmap', 'a(iiay)', ({ state }) => state.icon.pixmaps)
  .property('AttentionIconName', 's', ({ state }) => state.icon.name)
  .property('AttentionIconPixmap', 'a(iiay)', ({ state }) => state.icon.pixmaps)
  .property('OverlayIconName', 's', () => '')
  .property('OverlayIconPixmap', 'a(iiay)', () => [])
  // Only the last field, the description, is markup.
  .property('ToolTip', '(sa(iiay)ss)', ({ state }): Value<'(sa(iiay)ss)'> => [
    '',
    [],
    state.title,
    escapeMarkup(state.tooltip),
  ])
  .property('ItemIsMenu', 'b', ({ isMenu }) => isMenu)
  .property('Menu', 'o', () => MENU_PATH)
  .method('Activate', 'ii', '', (item) => {
    // Hosts that ignore ItemIsMenu open the menu when this fails.
    if (item.isMenu) throw standardError('UnknownMethod', 'The item is only a menu.');
    item.activate();
    return [];
  })
  .method('ProvideXdgActivationToken', 's', '', (item, [token]) => (item.provideToken(token), []))
  .method('SecondaryActivate', 'ii', '', () => [])
  .method('ContextMenu', 'ii', '', () => [])
  .method('Scroll', 'is', '', () => [])
  .signal('NewTitle', '')
  .signal('NewIcon', '')
  .signal('NewAttentionIcon', '')
  .signal('NewToolTip', '')
  .signal('NewStatus', 's');
