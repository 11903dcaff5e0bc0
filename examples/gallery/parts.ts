import { column, flex, heading, scrollView, type Child, type View } from 'mullion';

export function card(children: Child): View {
  const style = { background: 'card', border: 'border', radius: 12 };
  return column({ padding: 16, spacing: 12, flex: { basis: 340, grow: 1, shrink: 1 }, style }, children);
}

/** A card with a title. */
export function section(title: string, children: Child): View {
  return card([heading({ text: title, level: 4 }), children]);
}

/** Cards in as many columns as fit. */
export function page(sections: Child): View {
  return scrollView(
    { padding: 16 },
    flex({ wrap: true, spacing: 16, align: 'stretch', alignLines: 'start' }, sections),
  );
}
