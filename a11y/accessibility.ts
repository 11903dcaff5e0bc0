import type { Accessibility, AccessibilityOptions } from './contract.js';
import { Scene } from './scene.js';

export function createAccessibility({ name }: AccessibilityOptions): Accessibility {
  const scene = new Scene(name);
  return {
    active: false,
    addWindow: (window) => scene.addWindow(window),
    removeWindow: (window) => scene.removeWindow(window),
    invalidate: (node) => scene.invalidate(node),
    setFocus: (node) => scene.setFocus(node),
    reportKey: () => false,
    close: () => scene.windows.clear(),
  };
}
