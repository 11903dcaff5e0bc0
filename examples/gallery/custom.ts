import {
  canvas,
  customView,
  dragSource,
  dropZone,
  gestureArea,
  label,
  overlay,
  row,
  signal,
  toggleSwitch,
  type Signal,
  type View,
} from 'mullion';
import { page, section } from './parts.js';

const STAR = 32;

/** A control of one's own: its size, its picture, its input and what a screen reader finds. */
function rating(name: string, stars: Signal<number>): View {
  const set = (value: number): boolean => ((stars.value = Math.min(5, Math.max(1, Math.round(value)))), true);
  return customView(
    {},
    {
      focusable: true,
      measure: () => ({ width: 5 * STAR, height: STAR }),
      paint(drawing, { rightToLeft }) {
        for (let star = 0; star < 5; star++) {
          const x = (rightToLeft ? 4 - star : star) * STAR + 4;
          drawing.icon('star', { x, y: 4, width: 24, height: 24 }, star < stars.value ? 'warning' : 'track');
        }
      },
      onPointer: ({ type, position: { x } }, { rightToLeft }) =>
        type === 'pointerdown' && set(Math.ceil(rightToLeft ? 5 - x / STAR : x / STAR)),
      onKey: ({ key }, { rightToLeft }) =>
        (key === 'ArrowRight' || key === 'ArrowLeft') &&
        set(stars.value + ((key === 'ArrowRight') === rightToLeft ? -1 : 1)),
      describe: () => ({
        role: 'slider',
        name,
        value: { current: stars.value, min: 1, max: 5, step: 1, text: `${stars.value} stars` },
      }),
      perform: (request) => request.type === 'set-value' && set(request.value),
    },
  );
}

export function customPage(): View {
  const [moving, gesture, dropped] = [
    signal(false),
    signal('Tap, hold, swipe or pinch here'),
    signal('Drop text here'),
  ];
  const pad = (text: Signal<string> | string): View =>
    overlay(
      { height: 72, padding: 12, align: 'center', style: { background: 'control', radius: 8 } },
      label({ text, maxLines: 2, live: 'polite' }),
    );
  return page([
    section('Canvas', [
      canvas({
        description: 'Two waves',
        width: 'fill',
        height: 110,
        animate: moving,
        draw(context, { width, height, time, color }) {
          context.lineWidth = 3;
          for (const [token, phase] of [
            ['link', 0],
            ['success', 2],
          ] as const) {
            context.beginPath();
            for (let x = 0; x <= width; x += 4)
              context.lineTo(
                x,
                height / 2 + (height / 2 - 8) * Math.sin(x / 36 + phase + (moving.value ? time / 300 : 0)),
              );
            context.strokeStyle = color(token);
            context.stroke();
          }
        },
      }),
      toggleSwitch({ label: 'Animate', value: moving }),
    ]),
    section('A control of your own', rating('Rating', signal(3))),
    section(
      'Gestures',
      gestureArea(
        {
          onTap: ({ count }) => (gesture.value = count > 1 ? 'Double tap' : 'Tap'),
          onLongPress: () => (gesture.value = 'Long press'),
          onSwipe: ({ direction }) => (gesture.value = `Swipe ${direction}`),
          onPinch: ({ scale }) => (gesture.value = `Pinch ${scale.toFixed(2)}`),
        },
        pad(gesture),
      ),
    ),
    section(
      'Drag and drop',
      row({ spacing: 12 }, [
        dragSource({ width: 'fill', content: { text: 'Dragged from the gallery' } }, pad('Drag me')),
        dropZone(
          {
            width: 'fill',
            types: ['text/plain'],
            onDrop: async ({ data }) => (dropped.value = (await data.readText()) ?? ''),
          },
          pad(dropped),
        ),
      ]),
    ),
  ]);
}
