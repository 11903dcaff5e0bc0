export { createAccessibility } from './accessibility.js';
export type { Accessibility, AccessibilityOptions, KeyReportOptions } from './contract.js';
export { formatTree } from './format.js';
export type {
  AccessibleNode,
  AccessibleRequest,
  Description,
  RangeValue,
  Role,
  TextContent,
  TextGeometry,
  TextRange,
} from './node.js';
