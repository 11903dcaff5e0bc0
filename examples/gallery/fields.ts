import {
  comboBox,
  emailField,
  fileButton,
  multiComboBox,
  numberField,
  passwordField,
  searchField,
  signal,
  textField,
  type View,
} from 'mullion';
import { page, section } from './parts.js';

export function fieldsPage(): View {
  const user = signal('');
  return page([
    section('Text', [
      textField({ label: 'Name', value: 'Ada Lovelace' }),
      emailField({ label: 'E-mail', placeholder: 'name@example.org' }),
      passwordField({ label: 'Password', value: 'analytical', revealable: true, hint: 'Eight characters or more.' }),
      searchField({ label: 'Search' }),
    ]),
    section('States', [
      textField({
        label: 'User name',
        value: user,
        required: true,
        error: () => (user.value ? undefined : 'Choose a user name.'),
      }),
      textField({ label: 'Account', value: 'AL-1815', readOnly: true, labelPosition: 'start' }),
      textField({ label: 'Voucher', value: 'Not offered here', disabled: true, labelPosition: 'start' }),
      textField({ label: 'Notes', multiline: true, rows: 2, value: 'This field grows with its text.' }),
    ]),
    section('Numbers', [
      numberField({ label: 'Weight in kilograms', value: 2.5, min: 0, step: 0.1 }),
      numberField({ label: 'Opacity', value: 80, min: 0, max: 100, slider: true }),
    ]),
    section('Lists and files', [
      comboBox({ label: 'Country', options: ['Chile', 'Japan', 'Kenya', 'Norway'], value: 'Japan' }),
      multiComboBox({
        label: 'Languages',
        options: ['Arabic', 'English', 'Korean', 'Swahili'],
        value: ['English', 'Korean'],
      }),
      fileButton({ label: 'Attachment' }),
    ]),
  ]);
}
