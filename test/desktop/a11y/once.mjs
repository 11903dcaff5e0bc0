// The views that some release of Orca has said twice, or not at all. Its argument chooses a set of them.
import * as mullion from 'mullion';

const { button, column, comboBox, dataTable, label, multiComboBox, radioGroup, signal } = mullion;
const fruit = ['Pear', 'Plum', 'Fig'];
const recent = [{ label: 'Letter', mnemonic: 'L' }];
const file = [
  { label: 'New', mnemonic: 'N' },
  { label: 'Recent', mnemonic: 'R', items: recent },
];

const alert = () => mullion.showAlert(window, { title: 'Saved' });

const SETS = {
  fields: () => [
    radioGroup({ label: 'Plan', options: ['Free', 'Pro'], value: signal('Free') }),
    radioGroup({ label: 'Size', options: ['Small', 'Large'], value: signal('Small'), error: 'Sold out' }),
    mullion.multiChoiceButtons({ label: 'Days', options: ['Saturday', 'Sunday'] }),
    mullion.multiChoiceButtons({ label: 'Meals', options: ['Lunch', 'Dinner'], error: 'Choose one' }),
    mullion.textField({ label: 'Mail', error: 'Needs a domain' }),
    comboBox({ label: 'Fruit', options: fruit, value: signal('Pear') }),
    comboBox({ label: 'Dessert', options: fruit }),
    multiComboBox({ label: 'Basket', options: fruit, value: signal(['Plum', 'Fig']) }),
  ],
  steppers: () => [mullion.stepper({ label: 'Guests', min: 1, max: 20, value: signal(2) })],
  collections: () => [
    mullion.tree({
      label: 'Files',
      height: 80,
      items: ['Documents', 'Pictures'],
      children: () => undefined,
      render: (name) => label({ text: name }),
    }),
    dataTable({ label: 'Stock', height: 120, items: fruit, columns: [{ label: 'Name', text: (name) => name }] }),
    mullion.virtualList({
      label: 'Photos',
      height: 80,
      items: Array.from({ length: 1000 }, (_, index) => `Shot ${index + 1}`),
      render: (name) => label({ text: name }),
    }),
  ],
  menus: () => [
    mullion.menuBar({
      menus: [
        { label: 'File', mnemonic: 'F', items: file },
        { label: 'View', mnemonic: 'V', items: [{ label: 'Zoom' }] },
      ],
    }),
    mullion.menuButton({ label: 'Actions', items: [{ label: 'Rename' }] }),
  ],
  items: () => [
    mullion.menuBar({ menus: [{ label: 'File', items: [{ label: 'Save', onPress: alert }] }] }),
    mullion.virtualList({ label: 'Fruit', height: 80, items: fruit, text: (name) => name }),
  ],
  dialogs: () => [
    mullion.pageStack({
      root: {
        title: 'Settings',
        content: column({}, [
          button({ label: 'Save', onPress: alert }),
          mullion.menuButton({ label: 'More', items: [{ label: 'Save all', onPress: alert }] }),
        ]),
      },
    }),
  ],
};

const app = await mullion.createApp({ id: 'org.example.Once', name: 'Once' });
const window = await app.openWindow({
  title: 'Each thing once',
  width: 400,
  height: 700,
  content: column({ padding: 8 }, [button({ label: 'Start' }), ...SETS[process.argv[2]]()]),
});
