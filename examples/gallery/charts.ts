import {
  areaChart,
  barChart,
  gauge,
  heatMap,
  lineChart,
  pieChart,
  scatterChart,
  signal,
  slider,
  type View,
} from 'mullion';
import { page, section } from './parts.js';

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun'];
const SALES = [
  { name: 'North', values: [12, 19, 14, 22, 26, 21] },
  { name: 'South', values: [8, 11, 7, 13, 9, 17] },
  { name: 'West', values: [5, 4, 9, 7, 6, 12] },
];

export function chartsPage(): View {
  const load = signal(64);
  const masses = Array.from({ length: 24 }, (_, index) => 2 + ((index * 7) % 24) / 2);
  const spans = (growth: number): number[] => masses.map((mass, index) => 20 + mass * growth + 9 * Math.sin(index * 5));
  const days = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri'];
  const hours = [9, 10, 11, 12, 13, 14];
  return page([
    section('Bars', barChart({ label: 'Sales by region', categories: MONTHS, series: SALES })),
    section('Stacked bars', barChart({ label: 'Total sales', categories: MONTHS, series: SALES, stacked: true })),
    section(
      'Lines',
      lineChart({
        label: 'Temperature',
        x: MONTHS,
        format: (degrees) => `${degrees} °C`,
        series: [
          { name: 'Day', values: [2, 4, 9, null, 19, 23] },
          { name: 'Night', values: [-6, -4, 0, 4, 9, 12] },
        ],
      }),
    ),
    section(
      'Areas',
      areaChart({
        label: 'Sales over time',
        x: MONTHS.map((_, month) => new Date(2026, month)),
        series: SALES,
        stacked: true,
      }),
    ),
    section(
      'Pie',
      pieChart({
        label: 'Budget',
        slices: Object.entries({ Rent: 900, Food: 420, Travel: 260, Other: 170 }).map(([name, value]) => ({
          name,
          value,
        })),
      }),
    ),
    section(
      'Scatter',
      scatterChart({
        label: 'Birds',
        xLabel: 'Mass',
        yLabel: 'Wingspan',
        series: [
          { name: 'Geese', x: masses, y: spans(4) },
          { name: 'Eagles', x: masses, y: spans(9) },
        ],
      }),
    ),
    section('Gauge', [
      gauge({ label: 'Load', value: load, format: (percent) => `${percent}%`, height: 200 }),
      slider({ label: 'Set the load', min: 0, max: 100, step: 1, value: load }),
    ]),
    section(
      'Heat map',
      heatMap({
        label: 'Calls',
        rows: days,
        columns: hours.map((hour) => `${hour}:00`),
        values: days.map((_, day) => hours.map((hour) => Math.round(30 + 25 * Math.sin(day + hour * 0.8)))),
      }),
    ),
  ]);
}
