import {
  carousel,
  column,
  dataTable,
  icon,
  label,
  overlay,
  pullToRefresh,
  row,
  signal,
  swipeActions,
  tree,
  virtualGrid,
  virtualList,
  type View,
} from 'mullion';
import { page, section } from './parts.js';

const HEIGHT = 190;
const PLANETS = [
  { name: 'Mercury', kind: 'Rocky', days: 88 },
  { name: 'Venus', kind: 'Rocky', days: 225 },
  { name: 'Earth', kind: 'Rocky', days: 365 },
  { name: 'Mars', kind: 'Rocky', days: 687 },
  { name: 'Jupiter', kind: 'Giant', days: 4333 },
  { name: 'Saturn', kind: 'Giant', days: 10759 },
];
const FOLDERS: Record<string, string[]> = {
  Documents: ['Letters', 'Taxes.ods'],
  Letters: ['Babbage.odt'],
  Pictures: ['Engine.png'],
};

const slide = (text: string, colors: string[]): View =>
  overlay(
    { align: 'center', style: { background: { colors }, radius: 8 } },
    label({ text, style: { color: '#ffffff', fontSize: 22, fontWeight: 700 } }),
  );

export function collectionsPage(): View {
  const messages = signal(['Lunch on Friday', 'Your parcel is here', 'Minutes of the meeting']);
  let received = 0;
  return page([
    section(
      'List',
      virtualList({
        label: 'Planets',
        height: HEIGHT,
        items: PLANETS,
        text: ({ name }) => name,
        group: ({ kind }) => kind,
        value: [2],
      }),
    ),
    section(
      'Table',
      dataTable({
        label: 'Orbits',
        height: HEIGHT,
        items: PLANETS,
        selectionMode: 'multiple',
        sort: signal({ column: 'Days', direction: 'ascending' as const }),
        columns: [
          { label: 'Planet', text: ({ name }) => name },
          { label: 'Kind', text: ({ kind }) => kind },
          { label: 'Days', text: ({ days }) => days, width: 90, align: 'end' },
        ],
      }),
    ),
    section(
      'Tree',
      tree({
        label: 'Files',
        height: HEIGHT,
        items: ['Documents', 'Pictures'],
        children: (name) => FOLDERS[name],
        expanded: signal(['Documents']),
        render: (name) =>
          row({ spacing: 8, padding: { vertical: 5 } }, [
            icon({ icon: FOLDERS[name.value] ? 'folder' : 'document' }),
            label({ text: name }),
          ]),
      }),
    ),
    section(
      'Grid of a million',
      virtualGrid({
        label: 'Photos',
        height: HEIGHT,
        cellWidth: 76,
        items: { length: 1_000_000, at: (index) => `Photo ${index + 1}` },
        render: (name) =>
          column({ spacing: 4, padding: 8, align: 'center' }, [
            icon({ icon: 'image', size: 24 }),
            label({ text: name, maxLines: 1 }),
          ]),
      }),
    ),
    section(
      'Carousel',
      carousel({ label: 'Seasons', height: 160 }, [
        slide('Spring', ['#14753f', '#0b68cb']),
        slide('Summer', ['#b3480b', '#b0195c']),
        slide('Winter', ['#0b68cb', '#5b3cc4']),
      ]),
    ),
    section(
      'Swipe a row, or pull down',
      pullToRefresh(
        { onRefresh: () => (messages.value = [`New message ${++received}`, ...messages.value]) },
        virtualList({
          label: 'Inbox',
          height: 160,
          items: messages,
          key: (subject) => subject,
          placeholder: label({ text: 'No messages' }),
          render: (subject) =>
            swipeActions(
              {
                actions: [
                  {
                    label: 'Delete',
                    kind: 'destructive',
                    onPress: () => (messages.value = messages.value.filter((other) => other !== subject.value)),
                  },
                ],
              },
              label({ text: subject, padding: 10, maxLines: 1 }),
            ),
        }),
      ),
    ),
  ]);
}
