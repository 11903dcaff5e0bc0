import { BusInterface } from '../../core/dbus/interface.js';
import { descendants, type Entry } from '../entry.js';
import type { TextRange } from '../node.js';
import { LINK_SUFFIX, type Reference } from './references.js';
import { itemAt, type Target } from './target.js';
import { readOffset, textOf } from './text-arguments.js';

export const hypertext = new BusInterface<Target>('org.a11y.atspi.Hypertext')
  .method('GetNLinks', '', 'i', (target) => [linksOf(target).length])
  .method('GetLink', 'i', '(so)', (target, [index]): [Reference] => {
    const [name, path] = target.app.referenceTo(itemAt(linksOf(target), index, 'link').entry);
    return [[name, path + LINK_SUFFIX]];
  })
  .method('GetLinkIndex', 'i', 'i', (target, [offset]) => {
    const at = readOffset(target, offset);
    return [linksOf(target).findIndex(({ start, end }) => start <= at && at < end)];
  });

function linksOf(target: Target): (TextRange & { entry: Entry })[] {
  const inside = new Map(descendants(target.entry).map((entry) => [entry.node, entry]));
  return (textOf(target).links ?? []).flatMap(({ start, end, node }) => {
    const entry = inside.get(node);
    return entry ? { start, end, entry } : [];
  });
}
