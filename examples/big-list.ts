// A table of any length: node dist/examples/big-list.js 1000000
import { createApp, dataTable } from 'mullion';

const count = Number(process.argv[2] ?? 1_000_000);
if (!Number.isInteger(count) || count < 0 || count > 1e9) {
  console.error('Usage: big-list ROWS, where ROWS is a whole number up to 1000000000.');
  process.exit(2);
}

const CITIES = ['Accra', 'Bergen', 'Cusco', 'Dhaka', 'Essen', 'Fukuoka', 'Graz'];

// A row is made only when the table asks for it.
const rows = {
  length: count,
  at: (index: number) => ({
    name: `Row ${index + 1}`,
    city: CITIES[index % CITIES.length]!,
    amount: (index * 7919) % 10_000,
  }),
};

const app = await createApp({ id: 'org.example.BigList', name: 'Big list' });

export const window = await app.openWindow({
  title: 'Big list',
  width: 1280,
  height: 800,
  content: dataTable({
    label: 'Rows',
    items: rows,
    selectionMode: 'multiple',
    autofocus: true,
    padding: 0,
    style: { radius: 0, borderWidth: 0 },
    columns: [
      { label: 'Name', text: (row) => row.name },
      { label: 'City', text: (row) => row.city },
      { label: 'Amount', text: (row) => row.amount, width: 160, align: 'end' },
    ],
  }),
});
