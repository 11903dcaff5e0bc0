import { setTimeout as sleep } from 'node:timers/promises';
import { MullionError } from '../../../core/errors.js';
import type { PhysicalRect, Point } from '../../../core/geometry.js';
import type { Keyboard } from '../input/keyboard.js';
import type { Pointer } from '../input/pointer.js';
import { type Driver, type Element, NotYet, type ReadOptions } from '../locators/driver.js';
import type { Orca } from '../orca/orca.js';
import type { Program } from '../processes/program.js';
import type { Session } from '../processes/session.js';
import type { Screenshot } from '../screenshot.js';
import { excerpt } from '../waiting.js';
import { type Application, type BusElement, isEmbedded, isGtk4 } from './bus-element.js';
import { type AtspiClient, optional } from './client.js';
import { isOverdrawn, partOver, windowOver } from './cover.js';
import { isOnX11, type Placement, Ruler } from './placement.js';
import { AtspiProbe } from './probe.js';
import { TreeReader } from './read-tree.js';
import { textBoundsOf } from './text-bounds.js';

/** What the drivers of one desktop share. */
export interface Stage extends Placement {
  readonly session: Session;
  readonly keyboard: Keyboard;
  readonly pointer: Pointer;
  client(): Promise<AtspiClient>;
  screenshot(): Promise<Screenshot>;
  /** Lets Orca catch up, if it runs. */
  pace(): Promise<void> | undefined;
  /** Undefined when Orca has not run. */
  speech(): readonly string[] | undefined;
  runningOrca(): Orca | undefined;
}

/** From `AtspiScrollType`. */
const SCROLL = { top: 2, bottom: 3, anywhere: 6 };

/** Drives one program and what it has started, or else every program of the desktop. */
export class AtspiDriver implements Driver {
  readonly keyboard: Keyboard;
  readonly doubleClickTime = 550;
  readonly #stage: Stage;
  readonly #program: Program | undefined;
  /** By bus name. Undefined for those of other programs. */
  #applications = new WeakMap<AtspiClient, Map<string, Application | undefined>>();
  #hasBeenOnBus = false;

  constructor(stage: Stage, program?: Program) {
    this.keyboard = stage.keyboard;
    this.#stage = stage;
    this.#program = program;
  }

  read(options?: ReadOptions): Promise<Element> {
    return this.#ask(async (client) => {
      const applications = await this.#ownApplications(client);
      this.#hasBeenOnBus ||= applications.length > 0;
      const isUnseen = this.#program?.isRunning && !this.#hasBeenOnBus;
      const children: Element[] = [];
      const root: Element = {
        id: '',
        name: '',
        help: '',
        description: { role: 'generic' },
        hidden: false,
        focused: false,
        parent: undefined,
        children,
        unread: isUnseen ? 'not-on-bus' : undefined,
      };
      for (const application of applications) {
        children.push(...(await new TreeReader(client, application, options).windows(root)));
      }
      return root;
    });
  }

  boundsOf(element: Element): Promise<PhysicalRect> {
    return this.#measure((_client, ruler) => ruler.boundsOf(element as BusElement));
  }

  textBoundsOf(element: Element): Promise<PhysicalRect> {
    return this.#measure((client, ruler) => textBoundsOf(client, ruler, element as BusElement));
  }

  coverAt(element: Element, point: Point<'physical'>): Promise<string | undefined> {
    return this.#measure(async (client, ruler) => {
      const window = await windowOver(this.#stage, element as BusElement, point);
      return window ?? partOver(client, ruler, element as BusElement, point);
    });
  }

  mayMiss(element: Element, point: Point<'physical'>): Promise<boolean> {
    return this.#measure(async (client, ruler) => {
      const own = element as BusElement;
      return own.inPage ? isOverdrawn(client, ruler, own, point) : ruler.mayMiss(own, point);
    });
  }

  scaleOf(element: Element): number {
    // On X11, GTK 3 takes only the size of its text from Xft.dpi.
    return isOnX11(this.#stage) && /gtk/i.test((element as BusElement).application.toolkit) ? 1 : this.#stage.scale;
  }

  pointerOf(): Pointer {
    return this.#stage.pointer;
  }

  screenshotOf(): Promise<Screenshot> {
    return this.#stage.screenshot();
  }

  async focus(element: Element): Promise<boolean> {
    await this.prepareToClick(element);
    await this.#stage.pace();
    const { reference } = element as BusElement;
    return this.#request((client) => client.call(reference, 'Component.GrabFocus', 'b'));
  }

  hidesList(element: Element): boolean {
    return (element as BusElement).attributes.tag === 'select' && isEmbedded(element as BusElement);
  }

  refusesFocus(element: Element): boolean {
    return isGtk4((element as BusElement).application) && !element.inPage;
  }

  async activate(element: Element): Promise<boolean> {
    await this.#stage.pace();
    const { reference } = element as BusElement;
    return this.#request((client) => client.call(reference, 'Action.DoAction', 'b', 'i', [0]));
  }

  async prepareToClick({ inPage }: Element): Promise<void> {
    if (!inPage) return;
    await this.#stage.pace();
    await this.#stage.runningOrca()?.expectFocusMove();
  }

  async prepareToType({ inPage }: Element): Promise<void> {
    if (inPage) await this.#stage.runningOrca()?.leaveBrowseMode();
  }

  scrollIntoView(element: Element, edge?: 'top' | 'bottom'): Promise<boolean> {
    const { reference } = element as BusElement;
    return this.#request((client) =>
      client.call(reference, 'Component.ScrollTo', 'b', 'u', [SCROLL[edge ?? 'anywhere']]),
    );
  }

  pause(milliseconds: number): Promise<void> {
    return sleep(milliseconds);
  }

  assertRunning(waitingFor: string): void {
    this.#stage.session.assertOpen();
    // A launcher script may end well and leave the program running, and a program that has ended well shows nothing.
    if (this.#program?.hasFailed) this.#program.assertRunning(waitingFor);
  }

  context(): string[] {
    const speech = this.#stage.speech();
    const program = this.#program;
    return [
      ...(speech ? [excerpt('Recent speech', speech.slice(-12).join('\n'))] : []),
      ...(program ? [program.isRunning ? excerpt('Standard error', program.stderr) : program.describeEnd()] : []),
    ];
  }

  probe(): AtspiProbe {
    return new AtspiProbe(this.#stage, (question) => this.#measure(question));
  }

  #measure<T>(question: (client: AtspiClient, ruler: Ruler) => Promise<T>): Promise<T> {
    return this.#ask((client) => question(client, new Ruler(this.#stage, client)));
  }

  /** Gives whether the program agreed. GTK 4 refuses with an error. */
  async #request(call: (client: AtspiClient) => Promise<[boolean]>): Promise<boolean> {
    const [agreed] = await this.#ask((client) => optional(call(client), [false]));
    return agreed;
  }

  /** An object may go, a program end or be busy, and the bus restart, between any two calls. */
  async #ask<T>(question: (client: AtspiClient) => Promise<T>): Promise<T> {
    try {
      return await question(await this.#stage.client());
    } catch (error) {
      if (!(error instanceof MullionError) || !['protocol', 'unavailable', 'timeout'].includes(error.code)) throw error;
      throw new NotYet(`the program could not be read. ${error.message}`);
    }
  }

  async #ownApplications(client: AtspiClient): Promise<Application[]> {
    const known = this.#applications.get(client) ?? new Map<string, Application | undefined>();
    this.#applications.set(client, known);
    const references = await client.applications();
    for (const reference of references.filter(([name]) => !known.has(name))) {
      const pid = await client.pidOf(reference);
      const isOwn = this.#program?.includes(pid) ?? true;
      const toolkit = isOwn ? String(await optional(client.get(reference, 'Application.ToolkitName'), '')) : '';
      const version = isOwn ? await client.toolkitVersionOf(reference) : '';
      const application: Application = { reference, pid, toolkit, version };
      if (/gtk/i.test(toolkit)) {
        await client.watchFocus(reference, (path, focused) => {
          if (focused || application.lastFocused === path) application.lastFocused = focused ? path : undefined;
        });
      }
      known.set(reference[0], isOwn ? application : undefined);
    }
    return references.flatMap(([name]) => known.get(name) ?? []);
  }
}
