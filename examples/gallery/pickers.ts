import { calendar, datePicker, scrollPicker, signal, timePicker, type View } from 'mullion';
import { page, section } from './parts.js';

export function pickersPage(): View {
  const day = signal<string | undefined>('2025-03-14');
  return page([
    section('Calendar', calendar({ label: 'Departure', value: day, alignX: 'center' })),
    section('Dates and times', [
      datePicker({ label: 'Date', value: day }),
      timePicker({ label: 'Time', value: '14:30', minuteStep: 5 }),
      scrollPicker({
        label: 'Planet',
        options: ['Mercury', 'Venus', 'Earth', 'Mars', 'Jupiter', 'Saturn'],
        value: 'Earth',
      }),
    ]),
  ]);
}
