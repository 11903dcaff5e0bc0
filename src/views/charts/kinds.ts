export { barFigure } from './bar.js';
export { chartSpec } from './chart.js';
export { gaugeFigure } from './gauge.js';
export { heatMapFigure } from './heat-map.js';
export { areaFigure, lineFigure } from './line.js';
export { pieFigure } from './pie.js';
export { scatterFigure } from './scatter.js';
