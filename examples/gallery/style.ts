import {
  animated,
  button,
  heading,
  icon,
  label,
  overlay,
  paragraph,
  row,
  signal,
  wrappingRow,
  type IconName,
  type Style,
  type View,
} from 'mullion';
import { page, section } from './parts.js';

const ICONS: IconName[] = [
  'add',
  'check',
  'close',
  'search',
  'home',
  'folder',
  'document',
  'image',
  'edit',
  'trash',
  'copy',
  'save',
  'calendar',
  'clock',
  'star',
  'settings',
  'info',
  'refresh',
];
const tile: Style = { background: 'control', radius: 10 };
const swatch = (text: string, style: Style): View =>
  overlay({ width: 96, height: 56, align: 'center', style: [tile, style] }, label({ text }));

export function stylePage(): View {
  const out = signal(false);
  const travel = animated(() => (out.value ? 140 : 0), { stiffness: 180, damping: 12 });
  return page([
    section('Boxes', [
      wrappingRow({ spacing: 14 }, [
        swatch('Gradient', { background: { colors: ['#5b3cc4', '#0b68cb'] }, color: '#ffffff' }),
        swatch('Border', { background: 'transparent', border: 'link', borderWidth: 2 }),
        swatch('Shadow', { background: 'popup', shadow: { color: '#00000055', blur: 10, y: 3 } }),
        swatch('Turned', { rotate: -6 }),
        swatch('Round', { radius: 28 }),
        swatch('Hover', {
          transition: 160,
          cursor: 'pointer',
          hover: { background: 'accent', color: 'onAccent', scale: 1.08 },
        }),
      ]),
    ]),
    section('Text', [
      heading({ text: 'A heading', level: 2 }),
      paragraph({
        spans: [
          'Paragraphs mix ',
          { text: 'bold', fontWeight: 700 },
          ', ',
          { text: 'italic', italic: true },
          ', ',
          { text: 'colour', color: 'success' },
          ' and ',
          { text: 'links', url: 'https://example.org' },
          '.',
        ],
      }),
      label({ text: '한국어 · 日本語 · العربية · עברית · 🌍' }),
      label({
        text: 'A line that is too long for its card ends in an ellipsis instead of wrapping.',
        maxLines: 1,
        style: { color: 'textMuted' },
      }),
    ]),
    section('Motion', [
      row({ spacing: 16 }, [
        button({ label: 'Spring', onPress: () => (out.value = !out.value) }),
        overlay({
          width: 34,
          height: 34,
          style: () => ({ background: 'accent', radius: 17, translateX: travel.value }),
        }),
      ]),
    ]),
    section(
      'Icons',
      wrappingRow(
        { spacing: 14 },
        ICONS.map((name) => icon({ icon: name, label: name })),
      ),
    ),
  ]);
}
