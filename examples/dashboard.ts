// This machine's processor, memory and processes, live. In a chart, try the arrow keys and T.
import {
  areaChart,
  barChart,
  column,
  computed,
  createApp,
  dataTable,
  gauge,
  heading,
  label,
  pieChart,
  row,
  signal,
  spacer,
  toggleSwitch,
  type Size,
  type TableSort,
  type View,
} from 'mullion';
import { createSampler, type Process } from './dashboard/proc.js';

const INTERVAL = 1000;
const HISTORY = 60;

const takeSample = createSampler();
const latest = signal(await takeSample());
const history = signal<readonly { time: Date; user: number | null; system: number | null }[]>(
  Array.from({ length: HISTORY }, (_, index) => ({
    time: new Date(Date.now() - (HISTORY - 1 - index) * INTERVAL),
    user: index === HISTORY - 1 ? latest.value.user : null,
    system: index === HISTORY - 1 ? latest.value.system : null,
  })),
);
const paused = signal(false);
const sort = signal<TableSort | undefined>({ column: 'CPU', direction: 'descending' });
const busy = computed(() => latest.value.user + latest.value.system);

const percent = (value: number): string => `${Math.round(value)}%`;
const bytes = (value: number): string =>
  value >= 2 ** 30 ? `${(value / 2 ** 30).toFixed(1)} GiB` : `${Math.round(value / 2 ** 20)} MiB`;

function card(width: Size, content: View): View {
  return column({ width, height: 'fill', padding: 12, style: { background: 'card', border: 'border', radius: 12 } }, [
    content,
  ]);
}

const processor = row({ spacing: 12, height: 220 }, [
  card(
    230,
    gauge({
      label: 'Processor',
      value: busy,
      format: percent,
      height: 'fill',
      color: () => (busy.value > 90 ? 'danger' : 'link'),
    }),
  ),
  card(
    'fill',
    areaChart({
      label: 'Last minute',
      x: () => history.value.map(({ time }) => time),
      series: [
        { name: 'Programs', values: () => history.value.map(({ user }) => user) },
        { name: 'Kernel', values: () => history.value.map(({ system }) => system) },
      ],
      stacked: true,
      max: 100,
      format: percent,
      height: 'fill',
    }),
  ),
  card(
    270,
    barChart({
      label: 'Cores',
      xLabel: 'Core',
      categories: () => latest.value.cores.map((_, core) => String(core + 1)),
      series: [{ name: 'Busy', values: () => latest.value.cores }],
      max: 100,
      format: percent,
      height: 'fill',
    }),
  ),
]);

const memory = pieChart({
  label: 'Memory',
  slices: () => [
    { name: 'Used', value: latest.value.memory.used },
    { name: 'Cache', value: latest.value.memory.cache },
    { name: 'Free', value: latest.value.memory.free },
  ],
  donut: true,
  format: bytes,
  height: 'fill',
});

const processes = dataTable<Process>({
  label: 'Processes',
  items: () => latest.value.processes,
  key: ({ pid }) => pid,
  sort,
  columns: [
    { label: 'Name', text: ({ name }) => name },
    { label: 'PID', text: ({ pid }) => pid, width: 100, align: 'end' },
    { label: 'CPU', text: ({ cpu }) => percent(cpu), sortBy: ({ cpu }) => cpu, width: 100, align: 'end' },
    { label: 'Memory', text: (each) => bytes(each.memory), sortBy: (each) => each.memory, width: 120, align: 'end' },
  ],
  width: 'fill',
  height: 'fill',
});

const app = await createApp({ id: 'org.example.Dashboard', name: 'Dashboard' });

export const window = await app.openWindow({
  title: 'Dashboard',
  width: 1040,
  height: 660,
  content: column({ padding: 16, spacing: 12 }, [
    row({ spacing: 16 }, [
      heading({ text: 'This machine', level: 2 }),
      label({ text: () => `${latest.value.processes.length} processes`, style: { color: 'textMuted' } }),
      spacer(),
      toggleSwitch({ label: 'Pause', value: paused }),
    ]),
    processor,
    row({ spacing: 12, height: 'fill' }, [card(320, memory), processes]),
  ]),
});

let timer = setTimeout(refresh, INTERVAL);
window.on('close', () => clearTimeout(timer));

async function refresh(): Promise<void> {
  if (!paused.value) {
    const { time, user, system } = (latest.value = await takeSample());
    // The clock may have been set back, and a chart's x must rise.
    history.value = [...history.value.slice(1 - HISTORY).filter((old) => old.time < time), { time, user, system }];
  }
  if (!window.closed) timer = setTimeout(refresh, INTERVAL);
}
