/** Goes round a window with Tab, and never presses it where it might be typed. */
import { type Element, findById } from '../locators/driver.js';
import { happens } from '../locators/retry.js';
import { FocusReader, stopIn } from './focus-reader.js';
import { holdsPage, isEditor, leavesByControlTab } from './kinds.js';
import type { Survey } from './survey.js';

/** Why a walk ended. */
export type Ending =
  { readonly kind: 'loop'; readonly loop: readonly Element[] } | { readonly kind: 'joined' | 'editor' | 'too-many' };

const MOST_STOPS = 2000;
/** A page may have stops that it does not tell of, as inside a date field. */
const MOST_SILENT_STOPS = 3;
const FOCUS_MILLISECONDS = 1500;

export class TabWalk {
  /** In the order that they were reached. */
  readonly stops: Element[] = [];
  /** The editors that the walk could not leave. */
  readonly editors: Element[] = [];
  current: Element | undefined;
  readonly #survey: Survey;
  readonly #root: Element;
  readonly #reader: FocusReader;
  readonly #places = new Map<string, number>();

  constructor(survey: Survey, root: Element) {
    this.#survey = survey;
    this.#root = root;
    this.#reader = new FocusReader(survey, root);
    this.current = stopIn(root);
  }

  has({ id }: Element): boolean {
    return this.#places.has(id);
  }

  /** From where the focus is, until it comes to a stop for the second time. */
  async forward(): Promise<Ending> {
    const first = this.stops.length;
    let stop = this.current ?? (await this.press('Tab'));
    while (stop && this.stops.length < MOST_STOPS) {
      const place = this.#places.get(stop.id);
      if (place === undefined) {
        this.#add(stop);
        const next = await this.#leave(stop);
        if (!next && isEditor(stop)) {
          this.editors.push(stop);
          return { kind: 'editor' };
        }
        stop = next ?? stop;
        continue;
      }
      if (place < first) return { kind: 'joined' };
      const loop = this.stops.slice(place);
      const isRound = place === 0 && !isInTable(loop);
      const way = isRound || loop.length === 1 ? undefined : await this.#wayOutOf(loop);
      if (!way) return { kind: 'loop', loop };
      stop = way;
    }
    return stop ? { kind: 'too-many' } : { kind: 'loop', loop: [] };
  }

  /**
   * Goes on past an editor, from an element that is given the focus. That does not show that Tab would reach it, so it
   * steps off the element and back. Gives nothing if it cannot tell.
   */
  async resumeAt(element: Element): Promise<Ending | undefined> {
    for (const [away, back] of [
      ['Tab', 'Shift+Tab'],
      ['Shift+Tab', 'Tab'],
    ] as const) {
      if (!(await this.put(element))) return undefined;
      const neighbour = await this.press(away);
      if (!neighbour) continue;
      if (isEditor(neighbour)) {
        if (!this.has(neighbour)) this.editors.push(this.#add(neighbour));
        continue;
      }
      const landing = await this.press(back);
      if (landing) return this.forward();
    }
    return undefined;
  }

  /** Goes round once more, for what the first round passed over. */
  async again(): Promise<void> {
    const start = this.current;
    const passed = new Set<string>();
    for (let stop = start; stop && !passed.has(stop.id) && passed.size < MOST_STOPS; stop = await this.#leave(stop)) {
      if (!holdsPage(stop)) passed.add(stop.id);
      else passed.add(`${stop.id} ${passed.size}`);
      if (!this.has(stop)) this.#add(stop);
    }
  }

  /** Whether a stop is the element made anew, as a browser does with a link that shows only while it has the focus. */
  hasTwinOf({ name, description, inPage }: Element): boolean {
    const isTwin = (stop: Element): boolean => stop.name === name && stop.description.role === description.role;
    return Boolean(inPage) && this.stops.some((stop) => isTwin(stop) && !findById(this.#root, stop.id));
  }

  /** Moves the focus as assistive technology does, and gives whether it came. */
  async put(element: Element): Promise<boolean> {
    const { driver } = this.#survey;
    if (this.current?.id === element.id) return true;
    if (driver.refusesFocus?.(element) || !(await driver.focus(element))) return false;
    this.current = (await this.#reader.after(this.current)) ?? this.current;
    if (this.current?.id === element.id) return true;
    return happens(driver, FOCUS_MILLISECONDS / 3, (root) => {
      this.current = stopIn(root);
      return this.current?.id === element.id;
    });
  }

  /** Gives where the focus went, if it moved. */
  async press(chord: string): Promise<Element | undefined> {
    await this.#survey.driver.keyboard.press(chord);
    const to = await this.#reader.after(this.current);
    this.current = to ?? this.current;
    return to;
  }

  #add(stop: Element): Element {
    this.#places.set(stop.id, this.stops.length);
    this.stops.push(stop);
    return stop;
  }

  async #leave(stop: Element): Promise<Element | undefined> {
    if (isEditor(stop)) return leavesByControlTab(stop) ? this.#leaveEditor() : undefined;
    if (!stop.inPage && !holdsPage(stop)) return (await this.press('Tab')) ?? this.press('Control+Tab');
    for (let presses = 0; presses < MOST_SILENT_STOPS; presses++) {
      const next = await this.press('Tab');
      if (next) return next;
    }
    return undefined;
  }

  /** What seems a loop may be none: a web view has the focus again at each stop that its page does not tell of. */
  async #wayOutOf(loop: readonly Element[]): Promise<Element | undefined> {
    const ids = new Set(loop.map(({ id }) => id));
    let stop = loop[0];
    for (let presses = 0; stop && presses <= Math.min(loop.length, MOST_SILENT_STOPS * 3); presses++) {
      stop = isInTable(loop) ? await this.press('Control+Tab') : await this.#leave(stop);
      if (stop && !ids.has(stop.id)) return stop;
    }
    return undefined;
  }

  async #leaveEditor(): Promise<Element | undefined> {
    const next = await this.press('Control+Tab');
    const wasThere = next && findById(this.#root, next.id)?.hidden === false;
    if (!next || wasThere || !isEditor(next)) return next;
    // The program has gone to its next document.
    await this.press('Control+Shift+Tab');
    return undefined;
  }
}

/** Tab goes round the cells of a Qt table, and Control+Tab leaves it. */
function isInTable(loop: readonly Element[]): boolean {
  return loop.every(({ description, inPage }) => !inPage && /cell/.test(description.role));
}
