import type { Screenshot } from '../screenshot.js';

/** Cuts off the empty desktop around the windows, which would leave a small one hard to read. */
export function withoutBackdrop(screenshot: Screenshot): Screenshot {
  const { width, height, data } = screenshot;
  const pixels = new Uint32Array(data.buffer, data.byteOffset, width * height);
  const backdrop = pixels[0];
  const [red, green, blue] = screenshot.pixelAt(0, 0);
  // The margin of a window that fills the screen is part of the picture.
  if (red + green + blue > 0) return screenshot;
  let left = width;
  let right = -1;
  let top = -1;
  let bottom = -1;
  for (let y = 0; y < height; y++) {
    const row = pixels.subarray(y * width, (y + 1) * width);
    let first = 0;
    while (first < width && row[first] === backdrop) first++;
    if (first === width) continue;
    let last = width - 1;
    while (row[last] === backdrop) last--;
    left = Math.min(left, first);
    right = Math.max(right, last);
    if (top < 0) top = y;
    bottom = y;
  }
  if (top < 0) return screenshot;
  return screenshot.crop({ x: left, y: top, width: right - left + 1, height: bottom - top + 1 });
}
