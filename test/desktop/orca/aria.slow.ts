// The example suite for ARIA patterns, in both browsers with Orca.
import '../../../examples/aria/aria.test.js';
