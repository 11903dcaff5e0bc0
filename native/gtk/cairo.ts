import { defineTable } from './binder.js';

export const CairoFormat = { argb32: 0, rgb24: 1 } as const;
export const OPERATOR_SOURCE = 1;
export const EXTEND_PAD = 3;

export const cairo = defineTable(
  { soname: 'libcairo.so.2', debian: 'libcairo2', fedora: 'cairo' },
  {
    cairo_image_surface_create: ['ptr', 'int', 'int', 'int'],
    cairo_image_surface_get_data: ['ptr?', 'ptr'],
    cairo_image_surface_get_stride: ['int', 'ptr'],
    cairo_surface_flush: ['void', 'ptr'],
    cairo_surface_mark_dirty: ['void', 'ptr'],
    cairo_surface_set_device_scale: ['void', 'ptr', 'double', 'double'],
    cairo_surface_set_device_offset: ['void', 'ptr', 'double', 'double'],
    cairo_surface_destroy: ['void', 'ptr'],
    cairo_save: ['void', 'ptr'],
    cairo_restore: ['void', 'ptr'],
    cairo_set_operator: ['void', 'ptr', 'int'],
    cairo_set_source_surface: ['void', 'ptr', 'ptr', 'double', 'double'],
    cairo_get_source: ['ptr', 'ptr'],
    cairo_pattern_set_extend: ['void', 'ptr', 'int'],
    cairo_paint: ['void', 'ptr'],
  },
);
