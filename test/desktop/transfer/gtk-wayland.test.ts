import { describeClipboard } from './clipboard-suite.js';
import { describeDrags } from './drag-suite.js';
import { useStage } from './stage.js';

const stage = useStage({ display: 'wayland', backend: 'gtk' });
describeClipboard(stage);
describeDrags(stage);
