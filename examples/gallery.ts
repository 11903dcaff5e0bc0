// Every view, one page a group. A page can be named: node dist/examples/gallery.js fields
import {
  comboBox,
  createApp,
  routedShell,
  signal,
  themeNames,
  toggleSwitch,
  type AppWindow,
  type Route,
  type ThemeName,
} from 'mullion';
import { chartsPage } from './gallery/charts.js';
import { collectionsPage } from './gallery/collections.js';
import { controlsPage } from './gallery/controls.js';
import { customPage } from './gallery/custom.js';
import { fieldsPage } from './gallery/fields.js';
import { layoutPage } from './gallery/layout.js';
import { markdownPage } from './gallery/markdown.js';
import { mediaPage } from './gallery/media.js';
import { navigationPage } from './gallery/navigation.js';
import { pickersPage } from './gallery/pickers.js';
import { stylePage } from './gallery/style.js';

export const routes: Route[] = [
  { path: '/controls', title: 'Controls', icon: 'settings', content: controlsPage },
  { path: '/fields', title: 'Fields', icon: 'edit', content: fieldsPage },
  { path: '/pickers', title: 'Pickers', icon: 'calendar', content: pickersPage },
  { path: '/layout', title: 'Layout', icon: 'grid', content: layoutPage },
  { path: '/style', title: 'Text and style', icon: 'text', content: stylePage },
  { path: '/collections', title: 'Collections', icon: 'list', content: collectionsPage },
  { path: '/navigation', title: 'Navigation', icon: 'menu', content: () => navigationPage(() => window) },
  { path: '/media', title: 'Media', icon: 'image', content: mediaPage },
  { path: '/charts', title: 'Charts', icon: 'chart', content: chartsPage },
  { path: '/markdown', title: 'Markdown', icon: 'document', content: markdownPage },
  { path: '/custom', title: 'Custom views', icon: 'star', content: customPage },
];

export const path = signal((routes.find((route) => route.path === `/${process.argv[2]}`) ?? routes[0]!).path);
export const theme = signal<ThemeName | 'system'>('system');
export const mirrored = signal(false);

const titleOf = (name: string): string => name[0]!.toUpperCase() + name.slice(1).replaceAll('-', ' ');

export const app = await createApp({ id: 'org.example.Gallery', name: 'Gallery', theme });

export const window: AppWindow = await app.openWindow({
  title: 'Mullion gallery',
  width: 1020,
  height: 720,
  content: routedShell({
    label: 'Pages',
    routes,
    value: path,
    direction: () => (mirrored.value ? 'rtl' : 'ltr'),
    actions: [
      toggleSwitch({ label: 'Right to left', labelPosition: 'start', padding: { horizontal: 8 }, value: mirrored }),
      comboBox({
        label: 'Theme',
        labelPosition: 'hidden',
        value: theme,
        options: (['system', ...themeNames] as const).map((value) => ({ value, label: titleOf(value) })),
      }),
    ],
  }),
});
