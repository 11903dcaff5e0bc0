// Each of these needs no display, bus or app. The view must not be in a window, and is free again afterwards.
import type { View } from '../views/base/view.js';
import type { PdfOptions, RenderedPixels, RenderOptions } from './contract.js';

/** The pixels that a window of this size and scale would show. */
export async function renderToPixels(view: View, options: RenderOptions = {}): Promise<RenderedPixels> {
  return (await import('./raster.js')).renderPixels(view, options);
}

/** The bytes of a PNG file. */
export async function renderToPng(view: View, options: RenderOptions = {}): Promise<Uint8Array> {
  return (await import('./raster.js')).renderPng(view, options);
}

/** The text of an SVG file. Letters are outlines, so it needs no font. */
export async function renderToSvg(view: View, options: RenderOptions = {}): Promise<string> {
  return (await import('./svg.js')).renderSvg(view, options);
}

/** The bytes of a PDF file with real text. Each view starts a page, and runs on over as many as it needs. */
export async function renderToPdf(views: View | readonly View[], options: PdfOptions = {}): Promise<Uint8Array> {
  return (await import('./pdf/document.js')).renderPdf(views, options);
}
