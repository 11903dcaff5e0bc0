import { defineTable } from './binder.js';

export const ATTR_BACKGROUND = 10;

export const pango = defineTable(
  { soname: 'libpango-1.0.so.0', debian: 'libpango-1.0-0', fedora: 'pango' },
  {
    pango_attr_list_get_iterator: ['ptr', 'ptr'],
    pango_attr_list_unref: ['void', 'ptr'],
    pango_attr_iterator_range: ['void', 'ptr', 'mem', 'mem'],
    pango_attr_iterator_get: ['ptr?', 'ptr', 'int'],
    pango_attr_iterator_next: ['bool', 'ptr'],
    pango_attr_iterator_destroy: ['void', 'ptr'],
  },
);
