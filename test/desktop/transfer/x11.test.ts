import { describeClipboard } from './clipboard-suite.js';
import { describeDrags } from './drag-suite.js';
import { useStage } from './stage.js';

const stage = useStage({ display: 'x11', backend: 'x11' });
describeClipboard(stage);
describeDrags(stage);
