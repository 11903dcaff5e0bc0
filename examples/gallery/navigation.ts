import {
  button,
  checkBox,
  column,
  contextMenu,
  label,
  menuBar,
  menuButton,
  overlay,
  pageStack,
  showAlert,
  showConfirm,
  showDialog,
  showPrompt,
  showToast,
  signal,
  tabs,
  textField,
  wrappingRow,
  type AppWindow,
  type MenuItems,
  type View,
} from 'mullion';
import { page, section } from './parts.js';

const frame = { border: 'border', radius: 8 };

export function navigationPage(window: () => AppWindow): View {
  const wraps = signal(true);
  const say = (text: string) => (): unknown => showToast(window(), { text });
  const editing: MenuItems = [
    { label: 'Rename', mnemonic: 'R', icon: 'edit', onPress: say('Renamed') },
    { label: 'Duplicate', mnemonic: 'D', icon: 'copy', onPress: say('Duplicated') },
  ];
  const file: MenuItems = [
    { label: 'New', mnemonic: 'N', shortcut: 'Control+N', onPress: say('Made a new file') },
    {
      label: 'Open recent',
      mnemonic: 'R',
      items: [{ label: 'Letter.odt', onPress: say('Opened the letter') }, { label: 'Taxes.ods' }],
    },
    'separator',
    { label: 'Print', shortcut: 'Control+P', disabled: true },
  ];
  const settings = pageStack({
    height: 170,
    style: frame,
    root: {
      title: 'Settings',
      content: column(
        { padding: 12 },
        button({
          label: 'Privacy',
          onPress: () =>
            settings.push({
              title: 'Privacy',
              content: column({ padding: 12 }, checkBox({ label: 'Share my location' })),
            }),
        }),
      ),
    },
  });

  const confirm = async (): Promise<unknown> =>
    (await showConfirm(window(), {
      title: 'Delete the letter?',
      message: 'It cannot be brought back.',
      confirmLabel: 'Delete',
      destructive: true,
    })) && say('Deleted')();
  const prompt = async (): Promise<unknown> => {
    const name = await showPrompt(window(), { title: 'Rename', label: 'New name', value: 'Letter' });
    return name && say(`Renamed to ${name}`)();
  };
  const custom = (): unknown =>
    showDialog(window(), {
      title: 'Export',
      content: column({ spacing: 12 }, [
        textField({ label: 'File name', value: 'report.pdf' }),
        checkBox({ label: 'Open afterwards' }),
      ]),
      buttons: [
        { label: 'Cancel', value: false },
        { label: 'Export', value: true, kind: 'primary', default: true },
      ],
    });

  return page([
    section('Menus', [
      menuBar({
        style: { background: 'sidebar', radius: 8 },
        menus: [
          { label: 'File', mnemonic: 'F', items: file },
          {
            label: 'View',
            mnemonic: 'V',
            items: [{ label: 'Wrap lines', checked: wraps }],
          },
        ],
      }),
      contextMenu(
        { items: editing },
        overlay({ padding: 12, align: 'center', style: frame }, button({ label: 'Has a context menu', kind: 'flat' })),
      ),
      menuButton({ label: 'Actions', items: editing }),
    ]),
    section('Dialogs and toasts', [
      wrappingRow({ spacing: 8 }, [
        button({
          label: 'Alert',
          onPress: () => showAlert(window(), { title: 'Saved', message: 'The letter is in Documents.' }),
        }),
        button({ label: 'Confirm', onPress: confirm }),
        button({ label: 'Prompt', onPress: prompt }),
        button({ label: 'Custom', onPress: custom }),
        button({
          label: 'Toast',
          onPress: () =>
            showToast(window(), {
              text: 'Moved to the bin',
              action: { label: 'Undo', onPress: say('Restored') },
              duration: Infinity,
            }),
        }),
      ]),
    ]),
    section(
      'Tabs',
      tabs({
        label: 'Account',
        height: 170,
        tabs: [
          {
            id: 'profile',
            label: 'Profile',
            content: () => column({ padding: { vertical: 12 } }, textField({ label: 'Nickname' })),
          },
          {
            id: 'about',
            label: 'About',
            content: () => label({ text: 'Each tab keeps its state.', padding: { vertical: 12 } }),
          },
          { id: 'billing', label: 'Billing', disabled: true, content: () => label({ text: 'Nothing to pay.' }) },
        ],
      }),
    ),
    section('Page stack', settings),
  ]);
}
