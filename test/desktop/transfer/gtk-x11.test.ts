import { describeClipboard } from './clipboard-suite.js';
import { describeDrags } from './drag-suite.js';
import { useStage } from './stage.js';

const stage = useStage({ display: 'x11', backend: 'gtk' });
describeClipboard(stage);
describeDrags(stage);
