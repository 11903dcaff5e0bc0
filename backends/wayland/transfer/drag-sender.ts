import { MullionError } from '../../../core/errors.js';
import { rectOfSize } from '../../../core/geometry.js';
import { copyPixels } from '../../../core/pixels.js';
import type { DragImage, DropAction } from '../../transfer/contract.js';
import type { DragDriver, OutgoingDrag } from '../../transfer/outgoing-drag.js';
import { BufferPool } from '../buffer-pool.js';
import type { Display } from '../display.js';
import type { WlSurface } from '../generated/wayland.js';
import type { WaylandSurface } from '../surface.js';
import { actionsOfMask, maskOfActions } from './offer.js';
import { writePipe } from './pipes.js';

/** Hands a drag to the compositor, which moves it and finds its target. */
export function startDrag({ display, shell, owner }: WaylandSurface, drag: OutgoingDrag): DragDriver {
  const seat = display.activeSeat;
  const { data } = display.transfers;
  if (!data || !seat?.transfers.device || !seat.pointer || !shell) {
    throw new MullionError('unsupported', 'This compositor has no drag and drop: it lacks wl_data_device_manager 3.');
  }

  let action: DropAction | undefined;
  const source = data.create_data_source().listen({
    send: (name, fd) => writePipe(fd, drag.source, name),
    action: (mask) => ([action] = actionsOfMask(mask)),
    dnd_drop_performed: () => drag.notifyDropped(),
    dnd_finished: () => drag.finish(action ?? 'copy'),
    cancelled: () => drag.finish(undefined),
  });
  for (const name of drag.source.names) source.offer(name);
  source.set_actions(maskOfActions(drag.actions));
  const icon = drag.image && display.compositor.create_surface();
  seat.transfers.device.start_drag(source, shell.wl, icon ?? null, seat.pointer.pressSerial);
  const destroyIcon = icon && drag.image && showIcon(display, icon, drag.image, owner.scale);
  const stopWatching = display.connection.on('lost', () => drag.finish(undefined));
  return {
    end() {
      stopWatching();
      source.destroy();
      destroyIcon?.();
    },
  };
}

function showIcon(
  display: Display,
  surface: WlSurface,
  { pixels, hotspot }: Required<DragImage>,
  scale: number,
): () => void {
  const viewport = display.viewporter?.get_viewport(surface);
  const logical = (length: number): number => Math.max(1, Math.round(length / scale));
  // Without a viewport the scale is whole, and a buffer's size must be a multiple of it.
  const padded = (length: number): number => (viewport ? length : Math.ceil(length / scale) * scale);
  const pool = new BufferPool(display.shm, false, () => {});
  const target = pool.acquire({ width: padded(pixels.width), height: padded(pixels.height) });
  if (target) copyPixels(pixels, rectOfSize(pixels), target.pixels);
  if (viewport) viewport.set_destination(logical(pixels.width), logical(pixels.height));
  else surface.set_buffer_scale(scale);
  surface.attach(pool.submit([]) ?? null, -Math.round(hotspot.x), -Math.round(hotspot.y));
  surface.damage_buffer(0, 0, pixels.width, pixels.height);
  surface.commit();
  return () => {
    viewport?.destroy();
    surface.destroy();
    pool.destroy();
  };
}
