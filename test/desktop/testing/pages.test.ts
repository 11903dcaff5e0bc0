// `npm run test:programs` has every viewer on both displays, at both scales.
import { describeOrderPage } from './page-locators.js';

describeOrderPage('firefox', 'wayland', 1);
describeOrderPage('chromium', 'x11', 2);
describeOrderPage('webView', 'x11', 1);
