// A form that prints its values only when they are valid.
import { button, checkBox, column, createApp, numberField, radioGroup, signal, textField, validateForm } from 'mullion';

const values = { name: signal(''), amount: signal(50), plan: signal(undefined), terms: signal(false) };
const send = () => validateForm(form) && console.log(JSON.stringify(values));
const form = column({ padding: 16, spacing: 8 }, [
  textField({ label: 'Name', value: values.name, required: true }),
  numberField({ label: 'Amount', value: values.amount, max: 5000, step: 0.01 }),
  radioGroup({ label: 'Plan', value: values.plan, options: ['Free', 'Pro'], required: true }),
  checkBox({ label: 'Terms', value: values.terms, required: true }),
  button({ label: 'Send', default: true, onPress: send }),
]);
const app = await createApp({ id: 'org.example.Order', name: 'Order', locale: 'en-US' });
await app.openWindow({ title: 'Order', width: 360, height: 420, content: form });
