import type { MullionError } from '../../../core/errors.js';
import { ViewNode } from '../base/node.js';
import { onDemand } from '../base/on-demand.js';
import { RING_WIDTH } from '../base/picture.js';
import { checked, demand, read, type Prop } from '../base/props.js';
import type { View, ViewProps } from '../base/view.js';
import type { ScrollProps } from '../behaviours/scroller.js';
import { scrollNode } from '../collections/scroll-view.js';

/** For `markdown`: the source, and what its links and images may do. */
export interface MarkdownProps extends ViewProps, Omit<ScrollProps, 'scrollX'> {
  /** CommonMark, with tables, task lists, strikethrough, footnotes, front matter and Mermaid flowcharts. HTML in it stays text. */
  readonly text: Prop<string>;
  /** For screen readers. */
  readonly label?: Prop<string>;
  /** Gets the address of a link that was pressed. Without it, only links to the document's own headings and footnotes do anything. */
  readonly onLink?: (url: string) => unknown;
  /** The folder, or the address, that the paths of images start from. Default: the working directory. */
  readonly base?: Prop<string | URL>;
  /** Loads `http:` and `https:` images, as far as the app's asset policy allows. Default: false. */
  readonly remoteImages?: Prop<boolean>;
  /** The text is past a limit. The view says so too. Default: the app's error sink. */
  readonly onError?: (error: MullionError) => unknown;
}

const withSheet = onDemand(() => import('./sheet.js'));

/** A document that scrolls if it has less room than it needs. What parses and draws it loads with the first one. */
export function markdown(props: MarkdownProps): View {
  const text = checked(props?.text, (value) => {
    demand(typeof value === 'string', 'The text of a Markdown view must be a string', value);
    return value;
  });
  const { id, description, padding = RING_WIDTH * 2 } = props;
  const spec = withSheet(
    {
      stretches: true,
      focusable: true,
      ring: 'none',
      measure: () => ({ width: 0, height: 0 }),
      populate: () => [],
      describe: () => ({ role: 'document', name: read(props.label), busy: true }),
    },
    ({ sheetSpec }) => sheetSpec(sheet, props, text, scroller),
  );
  const sheet: ViewNode = new ViewNode({ id, description, padding }, spec);
  const { view, scroller } = scrollNode(
    { ...props, id: undefined, description: undefined, padding: undefined, label: undefined },
    sheet,
    { style: () => ({ clip: true, border: sheet.focusVisible ? 'focusRing' : undefined, borderWidth: RING_WIDTH }) },
  );
  return view;
}
