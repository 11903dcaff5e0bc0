// An invoice with a live preview. The preview and the PDF are the same views, made by `sheet`.
import { writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import {
  button,
  column,
  comboBox,
  computed,
  createApp,
  divider,
  each,
  heading,
  label,
  numberField,
  renderToPdf,
  row,
  scrollView,
  showAlert,
  showToast,
  signal,
  textField,
  validateForm,
  type Prop,
  type Signal,
  type Style,
  type View,
} from 'mullion';

interface Item {
  readonly description: Signal<string>;
  readonly quantity: Signal<number>;
  readonly price: Signal<number>;
}

const newItem = (description = '', quantity = 1, price = 0): Item => ({
  description: signal(description),
  quantity: signal(quantity),
  price: signal(price),
});

const number = signal('0042');
const date = signal(new Date().toLocaleDateString('en-GB', { dateStyle: 'long' }));
const sender = signal('Example Joinery\n1 Sample Street\nExampleton');
const receiver = signal('Sample Café\n2 Specimen Square\nExampleton');
const currency = signal('EUR');
const taxRate = signal(20);
const items = signal([newItem('Oak window frame', 3, 240), newItem('Fitting, by the hour', 4.5, 55)]);

// Sums are kept in cents, so that the printed lines add up to the printed total.
const amountOf = ({ quantity, price }: Item): number =>
  Math.round((Math.round(quantity.value * 100) * Math.round(price.value * 100)) / 100);
const subtotal = computed(() => items.value.reduce((sum, item) => sum + amountOf(item), 0));
const tax = computed(() => Math.round((subtotal.value * Math.round(taxRate.value * 1000)) / 100_000));
const format = computed(() => new Intl.NumberFormat('en-GB', { style: 'currency', currency: currency.value }));
const money = (cents: number): string => format.value.format(cents / 100);

const CAPTION: Style = { color: 'textMuted', fontSize: 12, fontWeight: 700 };

function sheet(): View {
  const party = (caption: string, address: Prop<string>): View =>
    column({ width: 'fill', spacing: 4 }, [label({ text: caption, style: CAPTION }), label({ text: address })]);
  const cell = (text: Prop<string | number>, width: number): View => label({ text, width, align: 'end' });
  const line = ([what, quantity, price, amount]: readonly Prop<string | number>[], style?: Style): View =>
    row({ padding: 8, spacing: 8, align: 'start', style }, [
      label({ text: what!, width: 'fill' }),
      cell(quantity!, 60),
      cell(price!, 96),
      cell(amount!, 104),
    ]);
  const sum = (name: Prop<string>, cents: () => number, style?: Style): View =>
    row({ width: 260, alignX: 'end', padding: { horizontal: 8 }, style }, [
      label({ text: name, width: 'fill' }),
      label({ text: () => money(cents()) }),
    ]);

  return column({ spacing: 28 }, [
    row({ spacing: 16 }, [
      heading({ text: () => `Invoice ${number.value}`, width: 'fill', style: { color: 'link' } }),
      label({ text: date, style: { color: 'textMuted' } }),
    ]),
    row({ spacing: 24, align: 'start' }, [party('From', sender), party('To', receiver)]),
    column({ label: 'Items' }, [
      line(['Description', 'Quantity', 'Price', 'Amount'], { ...CAPTION, background: 'window' }),
      each({ items }, ({ value: item }) =>
        column({}, [
          line([item.description, item.quantity, () => money(item.price.value * 100), () => money(amountOf(item))]),
          divider({}),
        ]),
      ),
    ]),
    column({ spacing: 6 }, [
      sum('Subtotal', () => subtotal.value),
      sum(
        () => `Tax at ${taxRate.value}%`,
        () => tax.value,
      ),
      sum('Total', () => subtotal.value + tax.value, { fontSize: 17, fontWeight: 700 }),
    ]),
  ]);
}

function itemEditor(item: Item, name: () => string): View {
  const amount = { min: 0, max: 1_000_000, step: 0.01, width: 'fill' } as const;
  const remove = (): void => {
    items.value = items.value.filter((other) => other !== item);
    addButton.focus();
  };
  return column({ label: name, padding: 12, spacing: 8, style: { background: 'card', border: 'border', radius: 8 } }, [
    row({ spacing: 8, align: 'end' }, [
      textField({ label: 'Description', value: item.description, width: 'fill', autofocus: !item.description.peek() }),
      button({ label: () => `Remove ${name()}`, labelHidden: true, icon: 'trash', kind: 'flat', onPress: remove }),
    ]),
    row({ spacing: 8, align: 'start' }, [
      numberField({ label: 'Quantity', value: item.quantity, ...amount, step: 0.25 }),
      numberField({ label: 'Price', value: item.price, ...amount }),
    ]),
  ]);
}

async function save(): Promise<void> {
  if (!validateForm(form)) return;
  try {
    const path = await app.services.files.save({
      title: 'Save the invoice',
      name: `invoice-${number.value.replace(/[^\p{L}\p{N}]+/gu, '-')}.pdf`,
      filters: [{ name: 'PDF', extensions: ['pdf'] }],
    });
    if (path === undefined) return;
    const pdf = await renderToPdf(sheet(), {
      title: `Invoice ${number.value}`,
      margin: 64,
      footer: (page, count) => label({ text: `Page ${page} of ${count}`, align: 'center', style: CAPTION }),
    });
    await writeFile(path, pdf);
    showToast(window, { text: `Saved ${basename(path)}` });
  } catch (error) {
    await showAlert(window, { title: 'The invoice was not saved', message: (error as Error).message });
  }
}

const addButton = button({
  label: 'Add item',
  icon: 'add',
  onPress: () => (items.value = [...items.value, newItem()]),
});

const form = column({ padding: 16, spacing: 12 }, [
  row({ spacing: 8 }, [
    textField({ label: 'Number', value: number, width: 'fill' }),
    textField({ label: 'Date', value: date, width: 'fill' }),
  ]),
  row({ spacing: 8 }, [
    textField({ label: 'Sender', value: sender, multiline: true, width: 'fill' }),
    textField({ label: 'Receiver', value: receiver, multiline: true, width: 'fill' }),
  ]),
  row({ spacing: 8, align: 'start' }, [
    comboBox({ label: 'Currency', options: ['EUR', 'GBP', 'USD'], value: currency, width: 'fill' }),
    numberField({ label: 'Tax, in percent', value: taxRate, min: 0, max: 100, step: 0.025, width: 'fill' }),
  ]),
  each({ items }, ({ value: item }, index) => itemEditor(item, () => `Item ${index.value + 1}`)),
]);

const paper = column(
  {
    theme: 'light',
    padding: 40,
    maxWidth: 746,
    minHeight: 640,
    width: 'fill',
    alignX: 'center',
    style: { background: 'field', shadow: { color: '#0004', blur: 10, y: 2 } },
  },
  sheet(),
);

const app = await createApp({ id: 'org.example.Invoice', name: 'Invoice' });

export const window = await app.openWindow({
  title: 'Invoice',
  width: 1100,
  height: 720,
  content: row({ align: 'stretch' }, [
    column({ width: 420 }, [
      scrollView({ label: 'Details', height: 'fill' }, form),
      divider({}),
      row({ padding: 12, justify: 'space-between' }, [
        addButton,
        button({ label: 'Save as PDF…', icon: 'save', kind: 'primary', shortcut: 'Control+S', onPress: save }),
      ]),
    ]),
    scrollView({ label: 'Preview', width: 'fill', style: { background: 'sidebar' } }, column({ padding: 24 }, paper)),
  ]),
});
