import { MullionError } from '../../../core/errors.js';
import { cairo } from '../../../native/gtk/cairo.js';
import { ButtonEvent, DragAction, EventType, gdk } from '../../../native/gtk/gdk.js';
import { connect, glib } from '../../../native/gtk/glib.js';
import { gtk } from '../../../native/gtk/gtk.js';
import type { DragDriver, OutgoingDrag } from '../../transfer/outgoing-drag.js';
import { CairoImage } from '../image.js';
import type { GtkSurface } from '../surface.js';
import { actionsOfMask } from './drop-receiver.js';
import { atomOf } from './requests.js';

/** Hands a drag to GTK, which moves it and finds its target. */
export function startDrag({ display, content, owner, zoom }: GtkSurface, drag: OutgoingDrag): DragDriver {
  const { lastPress, requests, loop } = display;
  const press = lastPress ? ButtonEvent.read(lastPress) : undefined;
  const targets = gtk().gtk_target_list_new(null, 0);
  for (const name of drag.source.names) gtk().gtk_target_list_add(targets, atomOf(name), 0, 0);
  const actions = drag.actions.reduce((mask, action) => mask | DragAction[action], 0);
  const button = press?.type === EventType.press ? press.button : 1;
  const context = gtk().gtk_drag_begin_with_coordinates(content, targets, actions, button, lastPress, -1, -1);
  gtk().gtk_target_list_unref(targets);
  if (!context)
    throw new MullionError('invalid-state', 'GTK cannot take the pointer for a drag: another program holds it.');

  for (const object of [context, content]) glib().g_object_ref(object);
  const selection = gdk().gdk_drag_get_selection(context);
  requests.sources.set(selection, drag.source);
  void requests.prepare(drag.source);
  if (drag.image) {
    const { pixels, hotspot } = drag.image;
    const image = CairoImage.of(pixels);
    image.setDensity(owner.scale / zoom);
    cairo().cairo_surface_set_device_offset(image.surface, -hotspot.x * owner.scale, -hotspot.y * owner.scale);
    gtk().gtk_drag_set_icon_surface(context, image.surface);
    image.destroy();
  }

  let [failed, over] = [false, false];
  const disconnects = [
    connect(content, 'drag-data-get', ['ptr', 'ptr', 'uint', 'uint'], (_, data) => requests.fill(data, drag.source)),
    // True leaves out the picture's flight back, which would hold up the end.
    connect(content, 'drag-failed', ['ptr', 'int'], (which) => which === context && (failed = true)),
    connect(context, 'drop-performed', ['int'], () => loop.later(() => drag.notifyDropped())),
    connect(content, 'drag-end', ['ptr'], (which) => {
      if (which !== context) return;
      over = true;
      const [action] = failed ? [] : actionsOfMask(gdk().gdk_drag_context_get_selected_action(context));
      loop.later(() => drag.finish(action));
    }),
  ];
  return {
    end() {
      if (!over) gtk().gtk_drag_cancel(context);
      for (const disconnect of disconnects) disconnect();
      if (requests.sources.get(selection) === drag.source) requests.sources.delete(selection);
      for (const object of [context, content]) glib().g_object_unref(object);
      gdk().gdk_display_flush(display.toolkit.display);
    },
  };
}
