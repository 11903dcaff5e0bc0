import { writeFile } from 'node:fs/promises';
import { MullionError } from '../../../core/errors.js';
import type { Program } from '../processes/program.js';
import type { Session } from '../processes/session.js';
import { describeExpected, excerpt, toPattern, type WaitOptions } from '../waiting.js';
import { dunstChoiceFile } from './daemons.js';

/** A notification as dunst received it. */
export interface ShownNotification {
  /** A notification that replaces another has its id. */
  readonly id: number;
  readonly appName: string;
  readonly title: string;
  /** As the user reads it: markup is left out. */
  readonly body: string;
  readonly icon: string;
  readonly hasImage: boolean;
  readonly category: string | undefined;
  readonly urgency: 'low' | 'normal' | 'critical';
  /** The labels of its buttons, in alphabetical order. */
  readonly actions: readonly string[];
  /** Presses the button with this label, or else the notification itself. */
  press(action?: string): Promise<void>;
}

const RECORD = /^\{\n\tappname: '(.*?)'\n\tsummary: '(.*?)'\n\tbody: '(.*?)'\n(\ticon: .*?\n\tscript_count: )/gms;
const ENTITIES: Partial<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const DEFAULT_ACTION = 'default';

/** Reads and answers the notifications of one run of dunst. */
export class NotificationReader {
  readonly #session: Session;
  /** @internal */
  readonly program: Program;
  #matched = 0;

  /** @internal */
  constructor(session: Session, dunst: Program) {
    this.#session = session;
    this.program = dunst;
  }

  /** Every notification so far, closed and replaced ones too. */
  get all(): ShownNotification[] {
    return [...this.program.stdout.matchAll(RECORD)].map((record) => this.#parse(record));
  }

  /** Waits for a notification whose title or body matches. Each wait continues after the last match. */
  async waitFor(expected: RegExp | string, options: WaitOptions = {}): Promise<ShownNotification> {
    const pattern = toPattern(expected);
    const waitingFor = `a notification with ${describeExpected(expected)}`;
    const check = (): ShownNotification | undefined => {
      const { all } = this;
      const index = all.findIndex(
        ({ title, body }, at) => at >= this.#matched && (pattern.test(title) || pattern.test(body)),
      );
      if (index < 0) return void this.program.assertRunning(waitingFor);
      this.#matched = index + 1;
      return all[index];
    };
    const seen = (): string => excerpt('Shown', this.all.map(({ title, body }) => `${title}: ${body}`).join('\n'));
    return this.program.waits.until({ ...options, waitingFor, check, seen });
  }

  /** Closes every notification, as the user would. */
  dismissAll(): Promise<void> {
    return this.#command('NotificationCloseAll');
  }

  #parse([, appName = '', title = '', markup = '', rest = '']: RegExpMatchArray): ShownNotification {
    const field = (name: string): string => [...rest.matchAll(new RegExp(`^\t${name}: (.*)$`, 'gm'))].at(-1)?.[1] ?? '';
    const id = Number(field('id'));
    const keys = new Map([...rest.matchAll(/^\t\t"(.*?)": "(.*?)"$/gms)].map(([, key = '', label]) => [key, label]));
    const actions = [...keys].flatMap(([key, label = '']) => (key === DEFAULT_ACTION ? [] : label)).sort();
    const press = async (action?: string): Promise<void> => {
      const [key] =
        [...keys].find(([each, label]) => (each === DEFAULT_ACTION ? action === undefined : label === action)) ?? [];
      if (key === undefined) {
        const missing = action === undefined ? 'default action' : `action "${action}"`;
        const message = `The notification "${title}" has no ${missing}. Its actions: ${actions.join(', ') || 'none'}.`;
        throw new MullionError('invalid-argument', message);
      }
      await writeFile(dunstChoiceFile(this.#session), `#action [${id},${key}]\n`);
      await this.#command('ContextMenuCall');
    };
    return {
      id,
      appName,
      title,
      body: markup.replace(/<[^>]*>/g, '').replace(/&(\w+);/g, (whole, name: string) => ENTITIES[name] ?? whole),
      icon: field('icon').slice(1, -1),
      hasImage: field('raw_icon set') === 'true',
      category: field('category').replace('(null)', '') || undefined,
      urgency: field('urgency').toLowerCase() as ShownNotification['urgency'],
      actions,
      press,
    };
  }

  async #command(member: string): Promise<void> {
    const target = ['--dest=org.freedesktop.Notifications', '/org/freedesktop/Notifications'];
    await this.#session.run('dbus-send', ['--print-reply', ...target, `org.dunstproject.cmd0.${member}`]);
  }
}
