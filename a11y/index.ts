// mullion/a11y: a tree that you draw yourself, on AT-SPI.
export { MullionError, type MullionErrorCode } from '../core/errors.js';
export { createAccessibility } from './accessibility.js';
export type { Accessibility, AccessibilityOptions, AnnounceOptions, KeyReportOptions } from './contract.js';
export { formatTree } from './format.js';
export type {
  AccessibleNode,
  AccessibleRequest,
  Description,
  IndexRange,
  Politeness,
  RangeValue,
  Role,
  TextAttributes,
  TextContent,
  TextGeometry,
  TextRange,
} from './node.js';
