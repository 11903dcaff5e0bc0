import type { AccessibleNode, Politeness } from './node.js';

/** What an application has said about itself. Keeping it current calls no node. */
export class Scene {
  readonly windows = new Set<AccessibleNode>();
  /** Stands for the application: its children are the windows. */
  readonly root: AccessibleNode;
  focus: AccessibleNode | undefined;
  /** Set while a tree mirrors this scene. */
  onInvalidate: ((node: AccessibleNode) => void) | undefined;
  onAnnounce: ((text: string, politeness: Politeness) => void) | undefined;

  constructor(name: string) {
    this.root = {
      describe: () => ({ role: 'generic', name, children: [...this.windows] }),
      bounds: () => ({ x: 0, y: 0, width: 0, height: 0 }),
    };
  }

  addWindow(window: AccessibleNode): void {
    this.windows.add(window);
    this.invalidate(this.root);
  }

  removeWindow(window: AccessibleNode): void {
    this.windows.delete(window);
    this.invalidate(this.root);
  }

  setFocus(node: AccessibleNode | undefined): void {
    this.focus = node;
    this.invalidate(this.root);
  }

  invalidate(node: AccessibleNode): void {
    this.onInvalidate?.(node);
  }
}
