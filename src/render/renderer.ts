import { createRequire } from 'node:module';
import { messageOf } from '../../core/errors.js';
import { debugLog } from '../../core/log.js';

export type RendererName = 'cpu' | 'gpu';

const log = debugLog('render');

/** A frame is heavy when painting takes more than this many milliseconds, which is most of a 60 Hz frame. */
const HEAVY = 12;
const HEAVY_FRAMES_TO_TRY = 30;
const TRIAL_FRAMES = 12;
/** The first frames on a GPU also compile its shaders. */
const WARM_UP_FRAMES = 3;
const WORTHWHILE = 0.8;
const PROBE_DEADLINE = 10_000;

/**
 * Picks what rasterises.
 *
 * 1. `auto` starts on the CPU: a GPU costs about 100 ms and 70 MB to open, and small damage is quicker without it.
 * 2. After a run of heavy frames, another process finds out whether there is a GPU, so that a driver that hangs or
 *    crashes takes nothing with it. `gpu` asks at once.
 * 3. If there is one, `auto` times some frames on it, by the pixel, and keeps it only if it is clearly faster.
 * 4. Whatever goes wrong on the GPU, the same frame is painted on the CPU, and so are all after it.
 */
export class Renderer {
  readonly #wanted: RendererName | 'auto';
  readonly #probe: () => Promise<boolean>;
  #stage: 'watching' | 'probing' | 'trial' | 'settled' = 'watching';
  #name: RendererName = 'cpu';
  /** Milliseconds a pixel, for each of the latest frames. */
  #costs: number[] = [];
  #cpuCost = 0;

  constructor(wanted: RendererName | 'auto', probe = findGpu) {
    this.#wanted = wanted;
    this.#probe = probe;
    if (wanted === 'cpu') this.#stage = 'settled';
    if (wanted === 'gpu') void this.#look();
  }

  get name(): RendererName {
    return this.#name;
  }

  record(milliseconds: number, pixels: number): void {
    if (pixels === 0) return;
    if (this.#stage === 'watching') {
      if (milliseconds > HEAVY) this.#costs.push(milliseconds / pixels);
      else this.#costs = [];
      if (this.#costs.length < HEAVY_FRAMES_TO_TRY) return;
      this.#cpuCost = median(this.#costs.splice(0));
      void this.#look();
    } else if (this.#stage === 'trial' && this.#costs.push(milliseconds / pixels) === TRIAL_FRAMES) {
      const ratio = median(this.#costs.slice(WARM_UP_FRAMES)) / this.#cpuCost;
      this.#settle(ratio < WORTHWHILE ? 'gpu' : 'cpu', `the GPU takes ${ratio.toFixed(2)} of the CPU's time`);
    }
  }

  failed(error: unknown): void {
    this.#settle('cpu', `the GPU failed: ${messageOf(error)}`);
  }

  async #look(): Promise<void> {
    this.#stage = 'probing';
    if (!(await this.#probe())) this.#settle('cpu', 'there is no GPU');
    else if (this.#wanted === 'gpu') this.#settle('gpu', 'it was asked for');
    else [this.#stage, this.#name] = ['trial', 'gpu'];
  }

  #settle(name: RendererName, reason: string): void {
    [this.#stage, this.#name] = ['settled', name];
    log(`painting on the ${name.toUpperCase()}: ${reason}`);
  }
}

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[values.length >> 1]!;
}

async function findGpu(): Promise<boolean> {
  const { execFile } = await import('node:child_process');
  const script = `process.exit(new (require(process.argv[1]).Canvas)(8, 8, { gpu: true }).engine.renderer === 'GPU' ? 0 : 1)`;
  const skia = createRequire(import.meta.url).resolve('skia-canvas');
  return new Promise((resolve) => {
    const options = {
      timeout: PROBE_DEADLINE,
      killSignal: 'SIGKILL',
      env: { ...process.env, NODE_OPTIONS: '' },
    } as const;
    execFile(process.execPath, ['--eval', script, skia], options, (error) => resolve(!error));
  });
}
