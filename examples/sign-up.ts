// A form that Orca reads aloud. Submit prints its values as one line of JSON.
import {
  button,
  checkBox,
  column,
  comboBox,
  createApp,
  passwordField,
  radioGroup,
  signal,
  slider,
  textField,
} from 'mullion';

const form = {
  name: signal(''),
  password: signal(''),
  subscribe: signal(false),
  plan: signal('Free'),
  volume: signal(50),
  country: signal('Chile'),
  notes: signal(''),
};

const app = await createApp({ id: 'org.example.SignUp', name: 'Sign-up' });

export const window = await app.openWindow({
  title: 'Sign-up form',
  width: 400,
  content: column({ padding: 24, spacing: 14 }, [
    textField({ label: 'Name', value: form.name, purpose: 'name' }),
    passwordField({ label: 'Password', value: form.password }),
    checkBox({ label: 'Subscribe', value: form.subscribe }),
    radioGroup({ label: 'Plan', options: ['Free', 'Pro'], value: form.plan, orientation: 'horizontal' }),
    slider({ label: 'Volume', min: 0, max: 100, step: 1, value: form.volume, showValue: true }),
    comboBox({ label: 'Country', options: ['Chile', 'Japan', 'Kenya'], value: form.country }),
    textField({ label: 'Notes', value: form.notes, multiline: true, height: 'fill' }),
    button({
      label: 'Submit',
      kind: 'primary',
      default: true,
      alignX: 'end',
      onPress: () => console.log(JSON.stringify(form)),
    }),
  ]),
});
