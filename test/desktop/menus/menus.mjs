// Menus in a window that fills the screen. It prints each choice, and where the control named by a line of input is.
import { createInterface } from 'node:readline';
import { column, comboBox, contextMenu, createApp, label, menuBar } from 'mullion';

const choose = (name) => console.log(`chose ${name}`);
const names = (prefix) => [1, 2, 3].map((nth) => `${prefix} ${nth}`);
const items = (prefix) => names(prefix).map((name) => ({ label: name, onPress: () => choose(name) }));

const app = await createApp({ id: 'org.example.Menus', name: 'Menus' });
const window = await app.openWindow({
  title: 'Menus',
  decorated: false,
  content: column({ spacing: 8 }, [
    menuBar({
      menus: [
        { label: 'File', items: items('File') },
        { label: 'Edit', items: [...items('Edit'), { label: 'More', items: items('Sub') }] },
      ],
    }),
    contextMenu({ items: items('Context') }, label({ text: 'Context', height: 40, width: 100 })),
    comboBox({ label: 'Pick', labelPosition: 'hidden', options: names('Pick'), onChange: choose, width: 200 }),
  ]),
});
if (process.argv[2] === 'maximized') window.platform.setMaximized(true);
else window.platform.setFullscreen(true);
window.platform.on('pointermove', ({ position }) =>
  console.log(`at ${Math.round(position.x)},${Math.round(position.y)}`),
);
window.platform.on('pointerup', () => console.log('released'));

function find(node, wanted) {
  const { name, hidden, children = [] } = node.describe();
  if (hidden) return undefined;
  return name === wanted ? node : children.map((child) => find(child, wanted)).find(Boolean);
}

for await (const name of createInterface(process.stdin)) {
  console.log(`bounds ${JSON.stringify(find(window.accessible, name)?.bounds() ?? null)}`);
}
