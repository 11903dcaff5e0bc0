/** Sends a tree's changes, in the form in which the listening screen reader says each thing once. */
import type { BusConnection } from '../../core/dbus/connection.js';
import type { Dispatcher } from '../../core/dispatcher.js';
import type { Change } from '../changes.js';
import { closest, isWindow, type Entry } from '../entry.js';
import { isComboBox } from '../roles.js';
import { type Arrival, Arrivals, omittedAt } from './arrivals.js';
import { refreshCache, sendChange } from './events.js';
import type { ScreenReader } from './screen-reader.js';
import type { Application } from './target.js';
import { roleOf } from './vocabulary.js';
import { Visits } from './visits.js';

export class Broadcast {
  readonly #connection: BusConnection;
  readonly #dispatcher: Dispatcher;
  readonly #arrivals = new Arrivals();
  readonly #visits = new Visits();

  constructor(connection: BusConnection, dispatcher: Dispatcher) {
    this.#connection = connection;
    this.#dispatcher = dispatcher;
  }

  sendAll(app: Application, changes: readonly Change[]): void {
    const reader = app.registry.screenReader;
    const arrival = this.#arrivals.follow(changes);
    const held = app.departures.hold(changes);
    // Orca names each container between the object that it leaves and the one that it reaches.
    const moved = reader.repeatsContainers && arrival?.backFrom && app.departures.move(arrival.backFrom, arrival.entry);
    const leavesDialog = changes.some(({ type, entry }) => type === 'window-deactivated' && !isWindow(entry));

    const announcements = changes.filter(({ type }) => type === 'announcement');
    for (const change of changes) {
      if (held.has(change) || change.type === 'announcement') continue;
      if (change.type === 'active-item' && leavesDialog && reader.missesItemAfterDialog) continue;
      if (moved && change.type === 'state' && change.entry === arrival.entry && change.state === 'focused') {
        this.send(app, { type: 'parent', entry: moved });
      }
      if (reader.hearsFocusFirst && isToldByFocus(app, change, arrival)) this.#refresh(app, change.entry);
      else this.send(app, change);
    }
    for (const text of arrival ? this.#unsaidAt(arrival, reader) : []) {
      this.send(app, { type: 'announcement', entry: closest(arrival!.entry, isWindow)!, text, politeness: 'polite' });
    }
    this.#announce(app, announcements);
  }

  send(app: Application, change: Change): void {
    this.#dispatcher.guard(() => sendChange(this.#connection, app, change));
  }

  #unsaidAt(arrival: Arrival, reader: ScreenReader): string[] {
    const { entry } = arrival;
    const isStale = reader.cachesDescriptions && this.#visits.findsNewError(entry, this.#dispatcher.now());
    return [...omittedAt(arrival, reader), ...(isStale && entry.help ? [entry.help] : [])];
  }

  #refresh(app: Application, entry: Entry): void {
    this.#dispatcher.guard(() => refreshCache(this.#connection, { app, entry }));
  }

  /** Their form depends on who listens. */
  #announce(app: Application, announcements: readonly Change[]): void {
    if (announcements.length === 0) return;
    const send = (): void => announcements.forEach((announcement) => this.send(app, announcement));
    const checking = app.registry.recheck();
    if (checking) void checking.then(send);
    else send();
  }
}

/** Such as the menu that was left closing, or the choice of the combo box that has the focus again. */
function isToldByFocus(app: Application, change: Change, arrival: Arrival | undefined): boolean {
  if (change.type === 'selection') return arrival !== undefined && closest(change.entry, isComboBox) === arrival.entry;
  if (change.type !== 'state' || change.state !== 'expanded') return false;
  return arrival !== undefined || roleOf(change.entry, app.registry.screenReader) === 'menu';
}
