import { rectOfSize, type PhysicalRect, type PhysicalSize } from '../../core/geometry.js';
import { MullionError } from '../../core/errors.js';
import { copyPixels, type PixelBuffer } from '../../core/pixels.js';
import { viewBytes, type Pointer } from '../../native/ffi.js';
import { isHalted } from '../../native/gtk/binder.js';
import { cairo, CairoFormat, EXTEND_PAD, OPERATOR_SOURCE } from '../../native/gtk/cairo.js';

/** A Cairo image surface. Its memory is never shown to the app, which could keep it past `destroy`. */
export class CairoImage implements PhysicalSize {
  readonly surface: Pointer;
  readonly width: number;
  readonly height: number;
  readonly #pixels: PixelBuffer | undefined;

  constructor({ width, height }: PhysicalSize, hasAlpha: boolean) {
    this.width = width;
    this.height = height;
    this.surface = cairo().cairo_image_surface_create(hasAlpha ? CairoFormat.argb32 : CairoFormat.rgb24, width, height);
    const data = cairo().cairo_image_surface_get_data(this.surface);
    const stride = cairo().cairo_image_surface_get_stride(this.surface);
    if (data) this.#pixels = { width, height, stride, data: viewBytes(data, stride * height) };
    else if (!isHalted()) throw new MullionError('system', `Cairo has no memory for ${width} × ${height} pixels.`);
  }

  static of(pixels: PixelBuffer): CairoImage {
    const image = new CairoImage(pixels, true);
    image.copy(pixels, [rectOfSize(pixels)]);
    return image;
  }

  copy(source: PixelBuffer, rects: readonly PhysicalRect[]): void {
    cairo().cairo_surface_flush(this.surface);
    if (this.#pixels) for (const rect of rects) copyPixels(source, rect, this.#pixels);
    cairo().cairo_surface_mark_dirty(this.surface);
  }

  /** How many of the image's pixels make one of GTK's units. */
  setDensity(density: number): void {
    cairo().cairo_surface_set_device_scale(this.surface, density, density);
  }

  /** Replaces all that `context` may draw on. While a window grows, the last row and column fill the gap. */
  paint(context: Pointer): void {
    const api = cairo();
    api.cairo_save(context);
    api.cairo_set_operator(context, OPERATOR_SOURCE);
    api.cairo_set_source_surface(context, this.surface, 0, 0);
    api.cairo_pattern_set_extend(api.cairo_get_source(context), EXTEND_PAD);
    api.cairo_paint(context);
    api.cairo_restore(context);
  }

  destroy(): void {
    cairo().cairo_surface_destroy(this.surface);
  }
}
