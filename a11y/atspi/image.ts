import { BusInterface } from '../../core/dbus/interface.js';
import { currentLocale } from './application.js';
import { extentsOf, positionOf, sizeOf } from './component.js';
import type { Target } from './target.js';

export const image = new BusInterface<Target>('org.a11y.atspi.Image')
  .property('ImageDescription', 's', ({ entry }) => entry.help || entry.name)
  .property('ImageLocale', 's', currentLocale)
  .method('GetImageExtents', 'u', '(iiii)', ({ entry }, [type]) => [extentsOf(entry, type)])
  .method('GetImagePosition', 'u', 'ii', positionOf)
  .method('GetImageSize', '', 'ii', sizeOf);
