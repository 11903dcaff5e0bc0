import {
  button,
  checkBox,
  choiceButtons,
  column,
  expander,
  label,
  link,
  multiChoiceButtons,
  progressBar,
  radioGroup,
  row,
  signal,
  slider,
  spinner,
  stepper,
  toggleButton,
  toggleSwitch,
  wrappingRow,
  type View,
} from 'mullion';
import { page, section } from './parts.js';

export function controlsPage(): View {
  const toppings = [signal(true), signal(false)];
  const volume = signal(60);
  const done = signal(0.6);
  const busy = signal(false);
  return page([
    section('Buttons', [
      wrappingRow({ spacing: 8 }, [
        button({ label: 'Normal' }),
        button({ label: 'Primary', kind: 'primary' }),
        button({ label: 'Delete', kind: 'destructive' }),
        button({ label: 'Flat', kind: 'flat' }),
      ]),
      wrappingRow({ spacing: 8 }, [
        button({ label: 'Save', icon: 'save', tooltip: 'Write the file to disk' }),
        button({ label: 'Refresh', icon: 'refresh', labelHidden: true }),
        toggleButton({ label: 'Favourite', icon: 'star', labelHidden: true, value: true }),
        button({ label: 'Disabled', disabled: true }),
      ]),
      link({ label: 'About AT-SPI', url: 'https://gitlab.gnome.org/GNOME/at-spi2-core' }),
    ]),
    section('Switches and check boxes', [
      row({ spacing: 24, align: 'start' }, [
        column({ spacing: 4, width: 'fill' }, [
          checkBox({
            label: 'All toppings',
            value: () => toppings.every((topping) => topping.value),
            mixed: () => toppings[0]!.value !== toppings[1]!.value,
            onChange: (on) => toppings.forEach((topping) => (topping.value = on)),
          }),
          checkBox({ label: 'Olives', value: toppings[0], padding: { start: 28 } }),
          checkBox({ label: 'Capers', value: toppings[1], padding: { start: 28 } }),
          checkBox({ label: 'Sold out', disabled: true }),
        ]),
        column({ spacing: 10, width: 'fill' }, [
          toggleSwitch({ label: 'Wi-Fi', value: true }),
          toggleSwitch({ label: 'Bluetooth' }),
          toggleSwitch({ label: 'Roaming', disabled: true }),
        ]),
      ]),
    ]),
    section('Choices', [
      radioGroup({ label: 'Size', options: ['Small', 'Medium', 'Large'], value: 'Medium', orientation: 'horizontal' }),
      choiceButtons({ label: 'Period', options: ['Day', 'Week', 'Month'], value: 'Week' }),
      multiChoiceButtons({
        label: 'Days off',
        options: ['Friday', 'Saturday', 'Sunday'],
        value: ['Saturday', 'Sunday'],
      }),
    ]),
    section('Ranges', [
      row({ spacing: 24, align: 'stretch' }, [
        column({ spacing: 12, width: 'fill' }, [
          slider({ label: 'Volume', value: volume, showValue: true, format: (value) => `${value}%` }),
          slider({ label: 'Balance', value: 30, disabled: true }),
          stepper({ label: 'Guests', value: 2, min: 1, max: 8 }),
        ]),
        slider({ label: 'Bass', labelPosition: 'below', orientation: 'vertical', value: 40 }),
      ]),
    ]),
    section('Progress', [
      progressBar({ label: 'Download', value: () => (busy.value ? undefined : done.value) }),
      row({ spacing: 12 }, [
        button({ label: 'Finish', onPress: () => (done.value = 1) }),
        toggleSwitch({ label: 'Keep busy', value: busy }),
        spinner({ label: 'Working', visible: busy }),
      ]),
    ]),
    section('Expander', [
      expander({ label: 'Details', value: true }, label({ text: 'Content keeps its state while it is folded away.' })),
      expander({ label: 'Advanced' }, checkBox({ label: 'Verbose log' })),
    ]),
  ]);
}
