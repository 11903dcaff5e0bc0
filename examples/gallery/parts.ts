import { column, flex, heading, scrollView, type Child, type View } from 'mullion';

/** A titled card. */
export function section(title: string, children: Child): View {
  return column(
    {
      padding: 16,
      spacing: 12,
      flex: { basis: 340, grow: 1, shrink: 1 },
      style: { background: 'card', border: 'border', radius: 12 },
    },
    [heading({ text: title, level: 4 }), children],
  );
}

/** Cards in as many columns as fit. */
export function page(sections: Child): View {
  return scrollView(
    { padding: 16 },
    flex({ wrap: true, spacing: 16, align: 'stretch', alignLines: 'start' }, sections),
  );
}
