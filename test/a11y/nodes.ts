import type { AccessibleNode, Description } from '../../a11y/node.js';

export interface TestNode extends AccessibleNode {
  description: Description;
}

export function node(description: Description): TestNode {
  return {
    description,
    describe() {
      return this.description;
    },
    bounds: () => ({ x: 0, y: 0, width: 10, height: 10 }),
  };
}
