// A window of as many buttons and check boxes as the argument says.
import { button, checkBox, column, createApp, scrollView } from 'mullion';

const controls = Array.from({ length: Number(process.argv[2]) }, (_, index) =>
  (index % 2 ? checkBox : button)({ label: `Control ${index}` }),
);
const app = await createApp({ id: 'org.example.Controls', name: 'Controls' });
await app.openWindow({ title: 'Controls', width: 400, height: 582, content: scrollView({}, column({}, controls)) });
