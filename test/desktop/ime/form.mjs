// Two text fields and a password field. It prints what they hold at each change.
import { column, createApp, effect, passwordField, signal, textField } from 'mullion';

const app = await createApp({ id: 'org.example.Form', name: 'Form' });
const values = [signal(''), signal(''), signal('')];
const fields = [
  textField({ label: 'First', value: values[0] }),
  textField({ label: 'Second', value: values[1] }),
  passwordField({ label: 'Secret', value: values[2] }),
];
await app.openWindow({ title: 'Form', width: 320, content: column({ padding: 16, spacing: 8 }, fields) });
effect(() => console.log(JSON.stringify(values.map(({ value }) => value))));
