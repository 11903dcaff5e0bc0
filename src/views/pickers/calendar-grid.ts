import type { AccessibleNode } from '../../../a11y/node.js';
import type { KeyEvent } from '../../../core/input.js';
import { rowLayout, columnLayout } from '../../layout/linear.js';
import { each } from '../base/fragments.js';
import { ViewNode } from '../base/node.js';
import { RING_WIDTH } from '../base/picture.js';
import type { ViewSpec } from '../base/spec.js';
import type { ViewProps } from '../base/view.js';
import { press } from '../behaviours/press.js';
import { arrowStep } from '../behaviours/roving.js';
import { accentFace, flatFace } from '../controls/metrics.js';
import { today } from '../formats/days.js';
import { formatDay } from '../formats/format-day.js';
import { labelNode } from '../text/label.js';
import type { CalendarPage } from './calendar-pages.js';

export interface CalendarModel {
  page(): CalendarPage;
  /** The day that the keyboard is on, which also says which page shows. */
  cursor(): string;
  moveTo(day: string): void;
  chosen(): string | undefined;
  /** Whether any day of the cell can be chosen. */
  allows(day: string): boolean;
  pick(day: string): void;
  name(): string;
}

const [LINE, LINES] = [rowLayout({ spacing: 2, align: 'stretch' }), columnLayout({ spacing: 2 })];
const [WIDTH, HEIGHT] = [264, 232];

/** The cells of a calendar: one Tab stop, with a cursor that the arrows move. */
export function calendarGrid(props: ViewProps, model: CalendarModel): ViewNode {
  const cellOf = (day: string): string => model.page().cellOf(day);
  const cells = new Map<string, ViewNode>();
  /** A line is known by its place and the page, so turning the page makes all of them anew. */
  const lines = (): string[] => {
    const page = model.page();
    const first = page.firstCell(model.cursor());
    return Array.from(
      { length: page.rows },
      (_, line) => `${page.level} ${page.title(model.cursor())}\n${line} ${cellOf(first)}`,
    );
  };
  const dayAt = (line: number, column: number): string => {
    const page = model.page();
    return page.step(page.firstCell(model.cursor()), line * page.columns + column);
  };

  const cell = (line: number, column: number): ViewNode => {
    const [page, day] = [model.page(), dayAt(line, column)];
    const own = cellOf(day);
    const is = (other: string | undefined): boolean => other !== undefined && page.cellOf(other) === own;
    const outside = page.level === 'days' && page.title(day) !== page.title(model.cursor());
    const pick = (): void => model.pick(dayAt(line, column));
    const text = page.text(day);
    const view: ViewNode = new ViewNode(
      { width: 'fill', disabled: () => !model.allows(day) },
      {
        style: () => [
          is(model.chosen()) ? accentFace(view) : flatFace(view),
          outside && !is(model.chosen()) && { color: 'textMuted' },
          is(today()) && { fontWeight: 700, border: 'borderStrong' },
        ],
        paint(painter, { size }) {
          const layout = view.layOutText(text);
          painter.text(
            layout,
            { x: Math.round((size.width - layout.width) / 2), y: Math.round((size.height - layout.height) / 2) },
            view.color,
          );
        },
        paintOver(painter, { size, theme }) {
          if (!grid.focusVisible || !is(model.cursor())) return;
          painter.box(
            { x: -2, y: -2, width: size.width + 4, height: size.height + 4 },
            { border: 'focusRing', borderWidth: RING_WIDTH, radius: theme.radius + 2 },
          );
        },
        behaviours: [press(pick)],
        describe: () => ({
          role: 'option',
          name: page.name(day),
          selected: is(model.chosen()),
          current: is(today()) && 'date',
          activatable: true,
        }),
        perform: ({ type }) => type === 'activate' && (pick(), true),
      },
    );
    cells.set(`${line} ${column}`, view);
    return view;
  };

  const rowSpec: ViewSpec = { stretches: true, layout: () => LINE };
  const weekdays = new ViewNode(
    { visible: () => model.page().level === 'days', padding: { vertical: 3 } },
    rowSpec,
    Array.from({ length: 7 }, (_, column) =>
      labelNode(
        {
          text: () => formatDay(dayAt(1, column), grid.window.formats.dates, { weekday: 'narrow' }),
          width: 'fill',
          align: 'center',
        },
        {
          style: ({ theme }) => ({ color: 'textMuted', fontSize: theme.fontSize * 0.85, fontWeight: 700 }),
          describe: undefined,
        },
      ),
    ),
  );

  const activeCell = (): AccessibleNode | undefined => {
    const { rows, columns } = model.page();
    const index = Array.from({ length: rows * columns }, (_, at) => cellOf(dayAt(0, at))).indexOf(
      cellOf(model.cursor()),
    );
    return cells.get(`${Math.floor(index / columns)} ${index % columns}`)?.accessible;
  };
  const targetOf = (event: KeyEvent): string | undefined => {
    const [page, cursor] = [model.page(), model.cursor()];
    const cellsAway = arrowStep(event, 'horizontal', grid.rtl) + page.columns * arrowStep(event, 'vertical', false);
    if (cellsAway) return page.step(cursor, cellsAway);
    const pages = { PageUp: -1, PageDown: 1 }[event.key];
    if (pages) return page.addMonths(cursor, pages * Math.max(page.months, event.modifiers.shift ? 12 : 1));
    const column =
      Array.from({ length: page.rows * page.columns }, (_, at) => cellOf(dayAt(0, at))).indexOf(cellOf(cursor)) %
      page.columns;
    return event.key === 'Home'
      ? page.step(cursor, -column)
      : event.key === 'End'
        ? page.step(cursor, page.columns - 1 - column)
        : undefined;
  };
  const key = (event: KeyEvent): boolean => {
    if (event.type !== 'keydown' || event.modifiers.alt || event.modifiers.control) return false;
    const target = targetOf(event);
    if (target) model.moveTo(target);
    else if (event.key !== 'Enter' && event.key !== ' ') return false;
    else if (!event.repeat && model.allows(model.cursor())) model.pick(model.cursor());
    return true;
  };

  const grid: ViewNode = new ViewNode(
    props,
    {
      stretches: true,
      focusable: true,
      ring: 'none',
      layout: () => LINES,
      measure: () => ({ width: grid.scaled(WIDTH), height: grid.scaled(HEIGHT) }),
      behaviours: [{ key }],
      // As a grid it would have Orca read out all seven days at each step up or down.
      describe: () => ({ role: 'listbox', name: model.name(), activeDescendant: activeCell() }),
    },
    [
      weekdays,
      each(
        { items: lines },
        (_, line) =>
          new ViewNode(
            { height: 'fill' },
            rowSpec,
            Array.from({ length: model.page().columns }, (__, column) => cell(line.value, column)),
          ),
      ),
    ],
  );
  return grid;
}
