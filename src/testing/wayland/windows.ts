import { containsPoint, type LogicalPoint, type LogicalRect } from '../../../core/geometry.js';
import type { PlacedWindow } from '../display-server.js';
import type { Session } from '../processes/session.js';

interface Container {
  readonly id: number;
  readonly pid?: number;
  readonly name: string | null;
  readonly focused: boolean;
  /** False behind a tab or a full-screen window, and on another workspace. */
  readonly visible?: boolean;
  readonly rect: LogicalRect;
  /** The content, from the corner of `rect`. */
  readonly window_rect: LogicalRect;
  readonly nodes: readonly Container[];
  readonly floating_nodes: readonly Container[];
}

export async function listWindows(session: Session): Promise<PlacedWindow[]> {
  return (await readWindows(session)).map(describe);
}

export async function windowAt(session: Session, point: LogicalPoint): Promise<PlacedWindow | undefined> {
  const top = (await readWindows(session)).findLast(({ visible, rect }) => visible && containsPoint(rect, point));
  return top && describe(top);
}

/** The topmost comes last. */
async function readWindows(session: Session): Promise<Container[]> {
  const windowsIn = (container: Container): Container[] =>
    container.pid === undefined ? [...container.nodes, ...container.floating_nodes].flatMap(windowsIn) : [container];
  return windowsIn(JSON.parse(await session.run('swaymsg', ['--raw', '--type', 'get_tree'])) as Container);
}

function describe({ id, pid = 0, name, focused, rect, window_rect: inner }: Container): PlacedWindow {
  const content = { ...inner, x: rect.x + inner.x, y: rect.y + inner.y };
  return { id, isManaged: true, pid, title: name ?? '', focused, rect: content };
}
