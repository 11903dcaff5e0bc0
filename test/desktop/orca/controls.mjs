import { button, checkBox, column, createApp, numberField, radioGroup, signal, toggleSwitch } from 'mullion';

const app = await createApp({ id: 'org.example.Controls', name: 'Controls' });
await app.openWindow({
  title: 'Controls',
  content: column({ padding: 16, spacing: 8 }, [
    button({ label: 'Start', onPress() {} }),
    checkBox({ label: 'Gift', value: signal(false) }),
    toggleSwitch({ label: 'Wi-Fi', value: signal(true) }),
    numberField({ label: 'Guests', value: signal(2) }),
    radioGroup({ label: 'Plan', options: ['Free', 'Pro'], value: signal('Pro') }),
  ]),
});
