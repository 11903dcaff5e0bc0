import { variant } from '../../../core/dbus/signature.js';
import { clamp, containsPoint, type PhysicalRect, type Point, union } from '../../../core/geometry.js';
import type { Probe, Spot, TextSample } from '../audit/probe.js';
import type { Element } from '../locators/driver.js';
import type { BusElement } from './bus-element.js';
import { saveCaret } from './caret.js';
import { type AtspiClient, optional } from './client.js';
import { windowOver } from './cover.js';
import type { Stage } from './driver.js';
import { hasShortcut, menuNamesOf } from './other-ways.js';
import { coordinatesOf, isOnX11, type Ruler } from './placement.js';
import { pageSamplesOf, textBoundsOf } from './text-bounds.js';
import { hasState } from './translate.js';

type Measure = <T>(question: (client: AtspiClient, ruler: Ruler) => Promise<T>) => Promise<T>;

const NO_PLACE: PhysicalRect = { x: 0, y: 0, width: 0, height: 0 };
/** From `AtspiScrollType`. */
const SCROLL_ANYWHERE = 6;
/** A call that waits behind thousands of others would time out. */
const BATCH = 200;

export class AtspiProbe implements Probe {
  readonly #stage: Stage;
  readonly #measure: Measure;

  constructor(stage: Stage, measure: Measure) {
    this.#stage = stage;
    this.#measure = measure;
  }

  boundsOf(elements: readonly Element[]): Promise<PhysicalRect[]> {
    return this.#measure((_client, ruler) => forEach(elements, (each) => optional(ruler.boundsOf(each), NO_PLACE)));
  }

  samplesOf(elements: readonly Element[]): Promise<TextSample[][]> {
    return this.#measure((client, ruler) => {
      const samplesOf = async (element: BusElement): Promise<TextSample[]> =>
        element.inPage ? pageSamplesOf(client, ruler, element) : [{ rect: await textBoundsOf(client, ruler, element) }];
      return forEach(elements, (element) => optional(samplesOf(element), []));
    });
  }

  async areUnderWindows(spots: readonly Spot[]): Promise<boolean[]> {
    const windows = await this.#stage.windowRects();
    const scale = isOnX11(this.#stage) ? 1 : this.#stage.scale;
    const answers: boolean[] = [];
    for (const { element, point } of spots) {
      const onDisplay = { x: point.x / scale, y: point.y / scale };
      const isContested = windows.filter(({ rect }) => containsPoint(rect, onDisplay)).length > 1;
      answers.push(isContested && (await windowOver(this.#stage, element as BusElement, point)) !== undefined);
    }
    return answers;
  }

  focusedAmong(elements: readonly Element[]): Promise<Element[]> {
    return this.#measure(async (client) => {
      const states = await forEach(elements, ({ reference }) =>
        optional(client.call(reference, 'Accessible.GetState', 'au'), [[]]),
      );
      return elements.filter((_, index) => hasState(states[index]![0], 'focused'));
    });
  }

  withOtherWay(controls: readonly Element[]): Promise<Element[]> {
    return this.#measure(async (client) => {
      if (controls.length === 0) return [];
      const bare = (name: string): string => name.replace(/(?:…|\.\.\.)$/, '').trim();
      const inMenus = new Set((await menuNamesOf(client, controls[0] as BusElement)).map(bare));
      const hasKeys = await forEach(controls, (control) => hasShortcut(client, control));
      return controls.filter(({ name }, index) => hasKeys[index] || (name !== '' && inMenus.has(bare(name))));
    });
  }

  async contentOf(collection: Element): Promise<PhysicalRect | undefined> {
    const table = collection as BusElement;
    if (table.application.toolkit !== 'Qt') return undefined;
    return this.#measure((client, ruler) => {
      const cellAt = async (row: number, column: number): Promise<PhysicalRect> => {
        const [reference] = await client.call(table.reference, 'Table.GetAccessibleAt', '(so)', 'ii', [row, column]);
        return ruler.boundsOf({ ...table, reference, parent: table });
      };
      const measure = async (): Promise<PhysicalRect | undefined> => {
        const rows = Number(await client.get(table.reference, 'Table.NRows'));
        const columns = Number(await client.get(table.reference, 'Table.NColumns'));
        if (rows < 1 || columns < 1) return undefined;
        return union(await cellAt(0, 0), await cellAt(rows - 1, columns - 1));
      };
      return optional(measure(), undefined);
    });
  }

  async hush(): Promise<void> {
    if (!this.#stage.runningOrca()) return;
    await this.#stage.keyboard.press('ControlLeft');
    await this.#stage.pace();
  }

  async parkPointer(): Promise<void> {
    const stage = this.#stage;
    if (isOnX11(stage)) return;
    // In another window, it would take the focus along.
    const rect = (await stage.windowRects()).find(({ focused }) => focused)?.rect;
    if (!rect) return;
    const screen = await stage.screenshot();
    const x = clamp((rect.x + rect.width - 2) * stage.scale, 0, screen.width - 1);
    const y = clamp((rect.y + rect.height - 2) * stage.scale, 0, screen.height - 1);
    await stage.pointer.move(x, y);
  }

  setValue(element: Element, value: number): Promise<boolean> {
    const [destination, path] = (element as BusElement).reference;
    return this.#measure((client) => {
      const call = client.bus.call({
        destination,
        path,
        interface: 'org.freedesktop.DBus.Properties',
        member: 'Set',
        signature: 'ssv',
        body: ['org.a11y.atspi.Value', 'CurrentValue', variant('d', value)],
      });
      const agreed = call.then(() => true);
      return optional(agreed, false);
    });
  }

  shift(element: Element, by: Point<'physical'>): Promise<void> {
    const own = element as BusElement;
    return this.#measure(async (client, ruler) => {
      const { x, y } = await ruler.boundsOf(own);
      const to = await ruler.toProgram(own, { x: x + by.x, y: y + by.y });
      if (!Number.isFinite(to.x + to.y)) return;
      const body = [coordinatesOf(own), Math.round(to.x), Math.round(to.y)] as const;
      await optional(client.call(own.reference, 'Component.ScrollToPoint', 'b', 'uii', [...body]), [false]);
    });
  }

  scrollToText(element: Element, offset: number): Promise<void> {
    const { reference } = element as BusElement;
    return this.#measure(async (client) => {
      const call = client.call(reference, 'Text.ScrollSubstringTo', 'b', 'iiu', [offset, offset + 1, SCROLL_ANYWHERE]);
      await optional(call, [false]);
    });
  }

  async saveCarets(fields: readonly Element[]): Promise<() => Promise<void>> {
    const restorers = await this.#measure((client) => forEach(fields, (field) => saveCaret(client, field)));
    return () =>
      this.#measure(async () => {
        for (const restore of restorers) await restore();
      });
  }
}

async function forEach<T>(elements: readonly Element[], ask: (element: BusElement) => Promise<T>): Promise<T[]> {
  const answers: T[] = [];
  for (let start = 0; start < elements.length; start += BATCH) {
    const batch = elements.slice(start, start + BATCH) as BusElement[];
    answers.push(...(await Promise.all(batch.map(ask))));
  }
  return answers;
}
