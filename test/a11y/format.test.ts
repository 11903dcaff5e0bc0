import { expect, test } from 'vitest';
import { formatTree } from '../../a11y/format.js';
import { node } from './nodes.js';

test('lists roles, names, states and values, without layout containers, hidden nodes or passwords', () => {
  const label = node({ role: 'label', name: 'Name', text: { content: 'Name' } });
  const options = [node({ role: 'option', name: 'Chile' }), node({ role: 'option', name: 'Japan', selected: true })];
  const controls = [
    node({
      role: 'generic',
      children: [label, node({ role: 'textbox', labelledBy: label, text: { content: 'a\n' } })],
    }),
    node({ role: 'textbox', name: 'PIN', text: { content: '1234', password: true } }),
    node({ role: 'radiogroup', name: 'Plan', children: [node({ role: 'radio', name: 'Free', checked: false })] }),
    node({ role: 'slider', name: 'Volume', disabled: true, value: { current: 5, min: 0, max: 9, step: 1 } }),
    node({
      role: 'combobox',
      name: 'Country',
      expanded: false,
      children: [node({ role: 'listbox', hidden: true, children: options })],
    }),
  ];
  expect(formatTree(node({ role: 'window', name: 'Form', active: true, children: controls })).split('\n')).toEqual([
    'window "Form" [active]',
    '  label "Name"',
    '  textbox "Name": "a\\n"',
    '  textbox "PIN" [password]: "••••"',
    '  radiogroup "Plan"',
    '    radio "Free" [not checked]',
    '  slider "Volume" [disabled]: 5 (0 to 9)',
    '  combobox "Country" [collapsed]: "Japan"',
  ]);
});
