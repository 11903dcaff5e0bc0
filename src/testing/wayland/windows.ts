import type { LogicalRect } from '../../../core/geometry.js';
import type { PlacedWindow } from '../display-server.js';
import type { Session } from '../processes/session.js';

interface Container {
  readonly pid?: number;
  readonly name: string | null;
  readonly focused: boolean;
  readonly rect: LogicalRect;
  /** The content, from the corner of `rect`. */
  readonly window_rect: LogicalRect;
  readonly nodes: readonly Container[];
  readonly floating_nodes: readonly Container[];
}

export async function listWindows(session: Session): Promise<PlacedWindow[]> {
  const windowsIn = ({
    pid,
    name,
    focused,
    rect,
    window_rect: inner,
    nodes,
    floating_nodes: floating,
  }: Container): PlacedWindow[] =>
    pid === undefined
      ? [...nodes, ...floating].flatMap(windowsIn)
      : [{ pid, title: name ?? '', focused, rect: { ...inner, x: rect.x + inner.x, y: rect.y + inner.y } }];
  return windowsIn(JSON.parse(await session.run('swaymsg', ['--raw', '--type', 'get_tree'])) as Container);
}
