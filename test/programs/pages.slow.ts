import { describeOrderPage } from '../desktop/testing/page-locators.js';

for (const viewer of ['firefox', 'chromium', 'webView']) {
  for (const display of ['x11', 'wayland']) {
    for (const scale of [1, 2]) describeOrderPage(viewer, display, scale);
  }
}
