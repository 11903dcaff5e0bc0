import { setTimeout as sleep } from 'node:timers/promises';
import { MullionError } from '../../../core/errors.js';
import { intersect, isEmpty, type PhysicalRect } from '../../../core/geometry.js';
import type { Keyboard } from '../input/keyboard.js';
import type { Pointer } from '../input/pointer.js';
import { type Driver, type Element, NotYet } from '../locators/driver.js';
import type { Orca } from '../orca/orca.js';
import type { Program } from '../processes/program.js';
import type { Session } from '../processes/session.js';
import type { Screenshot } from '../screenshot.js';
import { excerpt } from '../waiting.js';
import type { AtspiClient } from './client.js';
import { countsFromWindow, type Extents, isOnX11, type Placement, toScreen } from './placement.js';
import { type Application, type BusElement, optional, TreeReader } from './read-tree.js';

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

const SCREEN_COORDINATES = 0;
const WINDOW_COORDINATES = 1;
const SCROLL_ANYWHERE = 6;

/** Drives one program and what it has started, or else every program of the desktop. */
export class AtspiDriver implements Driver {
  readonly keyboard: Keyboard;
  readonly doubleClickTime = 550;
  readonly #stage: Stage;
  readonly #program: Program | undefined;
  /** By bus name. Undefined for those of other programs. */
  #applications = new WeakMap<AtspiClient, Map<string, Application | undefined>>();

  constructor(stage: Stage, program?: Program) {
    this.keyboard = stage.keyboard;
    this.#stage = stage;
    this.#program = program;
  }

  read(): Promise<Element> {
    return this.#ask(async (client) => {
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
      };
      for (const application of await this.#ownApplications(client)) {
        children.push(...(await new TreeReader(client, application).windows(root)));
      }
      return root;
    });
  }

  boundsOf(element: Element): Promise<PhysicalRect> {
    return this.#ask(async (client) => {
      const extentsOf = async (of: Element): Promise<Extents> =>
        (
          await client.call((of as BusElement).reference, 'Component.GetExtents', '(iiii)', 'u', [coordinatesOf(of)])
        )[0];
      return toScreen(this.#stage, element as BusElement, await extentsOf(element), extentsOf);
    });
  }

  async textBoundsOf(element: Element): Promise<PhysicalRect> {
    const { reference, description } = element as BusElement;
    const bounds = await this.boundsOf(element);
    const length = [...(description.text?.content ?? '')].length;
    if (length === 0) return bounds;
    return this.#ask(async (client) => {
      const [x, y, width, height] = await optional(
        client.call(reference, 'Text.GetRangeExtents', 'iiii', 'iiu', [0, length, coordinatesOf(element)]),
        [0, 0, 0, 0],
      );
      const [[left, top, across]] = await client.call(reference, 'Component.GetExtents', '(iiii)', 'u', [
        coordinatesOf(element),
      ]);
      const ratio = bounds.width / across;
      const text = {
        x: bounds.x + (x - left) * ratio,
        y: bounds.y + (y - top) * ratio,
        width: width * ratio,
        height: height * ratio,
      };
      return across > 0 && !isEmpty(intersect(text, bounds)) ? intersect(text, bounds) : bounds;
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
    await this.#stage.pace();
    return this.#ask(
      async (client) => (await client.call((element as BusElement).reference, 'Component.GrabFocus', 'b'))[0],
    );
  }

  scrollIntoView(element: Element): Promise<boolean> {
    const { reference } = element as BusElement;
    return this.#ask(
      async (client) =>
        (await optional(client.call(reference, 'Component.ScrollTo', 'b', 'u', [SCROLL_ANYWHERE]), [false]))[0],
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
      const application: Application = { reference, pid, toolkit };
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

function coordinatesOf(element: Element): number {
  return countsFromWindow(element as BusElement) ? WINDOW_COORDINATES : SCREEN_COORDINATES;
}
