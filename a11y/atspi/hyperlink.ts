import { BusInterface } from '../../core/dbus/interface.js';
import { closest } from '../entry.js';
import { toCodePoints } from '../text/offsets.js';
import { itemAt, type Target } from './target.js';

/** A link has one anchor, which is the link itself. */
export const hyperlink = new BusInterface<Target>('org.a11y.atspi.Hyperlink')
  .property('NAnchors', 'i', () => 1)
  .property('StartIndex', 'i', (target) => spanOf(target)[0])
  .property('EndIndex', 'i', (target) => spanOf(target)[1])
  .method('GetIndexRange', '', 'ii', spanOf)
  .method('GetObject', 'i', '(so)', ({ app, entry }, [anchor]) => [app.referenceTo(itemAt([entry], anchor, 'anchor'))])
  .method('GetURI', 'i', 's', ({ entry }, [anchor]) => [itemAt([entry.description.url ?? ''], anchor, 'anchor')])
  .method('IsValid', '', 'b', () => [true]);

/** Where the link is in the text around it, or -1 twice for one that stands alone. */
function spanOf({ entry }: Target): [start: number, end: number] {
  const text = closest(entry.parent, ({ description }) => description.text !== undefined)?.description.text;
  const range = text?.links?.find(({ node }) => node === entry.node);
  return text && range ? [toCodePoints(text.content, range.start), toCodePoints(text.content, range.end)] : [-1, -1];
}
