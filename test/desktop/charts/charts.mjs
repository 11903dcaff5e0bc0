import * as mullion from 'mullion';

const { areaChart, barChart, button, createApp, gauge, grid, heatMap, lineChart, pieChart, scatterChart } = mullion;
const months = ['January', 'February', 'March'];
const series = [
  { name: 'North', values: [12, 19, 14] },
  { name: 'South', values: [8, null, -3] },
];
const samples = new Float64Array(1_000_000).map((_, index) => index % 7);
const slices = [
  { name: 'Rent', value: 600 },
  { name: 'Food', value: 200 },
];

const app = await createApp({ id: 'org.example.Charts', name: 'Charts', locale: 'en-US' });
await app.openWindow({
  title: 'Charts',
  width: 1100,
  height: 700,
  content: grid({ columns: ['fill', 'fill', 'fill'], padding: 12 }, [
    button({ label: 'Start' }),
    barChart({ label: 'Sales', categories: months, series }),
    barChart({ label: 'Totals', categories: months, series, stacked: true }),
    lineChart({ label: 'Signal', series: [{ name: 'Volts', values: samples }] }),
    areaChart({ label: 'Visits', x: [new Date(2026, 0, 1), new Date(2026, 0, 2), new Date(2026, 0, 3)], series }),
    pieChart({ label: 'Budget', slices }),
    scatterChart({
      label: 'Birds',
      xLabel: 'Mass',
      yLabel: 'Span',
      series: [{ name: 'Owls', x: [9, 4], y: [70, 50] }],
    }),
    gauge({ label: 'Load', value: 64 }),
    heatMap({
      label: 'Calls',
      rows: ['Monday', 'Tuesday'],
      columns: ['Early', 'Late'],
      values: [
        [1, 2],
        [3, 4],
      ],
    }),
  ]),
});
