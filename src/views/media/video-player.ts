import { computed, effect, signal, untracked, type ReadonlySignal } from '@preact/signals-core';
import { toMullionError, type MullionError } from '../../../core/errors.js';
import { columnLayout } from '../../layout/linear.js';
import { fillingLayout } from '../../layout/overlay.js';
import type { Player } from '../../video/contract.js';
import { openPlayer } from '../../video/index.js';
import { when } from '../base/fragments.js';
import { ViewNode } from '../base/node.js';
import { checked, demand, read, type Prop } from '../base/props.js';
import type { View, ViewProps } from '../base/view.js';
import { row } from '../containers/stacks.js';
import { button } from '../controls/button.js';
import { slider } from '../controls/slider.js';
import { silentLabel } from '../text/label.js';
import { takesRoom, type Fit } from './fit.js';
import { standIn } from './stand-in.js';
import { frameSpec, videoName } from './video.js';

/** For `videoPlayer`: what to play, and how it starts. */
export interface VideoPlayerProps extends ViewProps {
  /** A path or a URL. While it is undefined, nothing is open. */
  readonly source: Prop<string | URL | undefined>;
  /** What the video shows, for those who cannot see it. */
  readonly description: Prop<string>;
  /** Default: `contain`. */
  readonly fit?: Prop<Fit>;
  /** Starts as soon as it is open, unless the user asked for reduced motion. */
  readonly autoplay?: boolean;
  readonly loop?: Prop<boolean>;
  /** Whether it starts with no sound. */
  readonly muted?: boolean;
  /** Whether to show the buttons and the slider. Default: true. */
  readonly controls?: Prop<boolean>;
  /** Gets each source's player, which is closed when the source changes or the view leaves its window. */
  readonly onOpen?: (player: Player) => unknown;
  /** Default: the app's error sink. The view shows the message either way. */
  readonly onError?: (error: MullionError) => unknown;
}

const STACKED = columnLayout({});
const SPEAKER = 'M2 6h2l4-3v10l-4-3H2z';
const [SOUND, SILENCE] = [
  { path: `${SPEAKER}M12 5a4.5 4.5 0 0 1 0 6` },
  { path: `${SPEAKER}M11.5 6.5l3 3M14.5 6.5l-3 3` },
];

/** A film, with controls to play it, seek in it and mute it. It needs GStreamer. */
export function videoPlayer(props: VideoPlayerProps): View {
  const name = videoName(props);
  demand('source' in props, 'A video player needs a source', undefined);
  const source = computed(checked(props.source, checkSource));
  const player = signal<Player | undefined>(undefined);
  const refusal = signal<MullionError | undefined>(undefined);
  const error = computed(() => refusal.value ?? player.value?.error.value);
  let muted = props.muted;

  function follow(view: ViewNode): () => void {
    const { clock, dispatcher } = view.window;
    const wanted = new AbortController();
    const open = async (address: string | URL): Promise<void> => {
      const onError = (failure: unknown): void => dispatcher.reportError(failure);
      const opened = await openPlayer(address, { muted, signal: wanted.signal, onError });
      if (wanted.signal.aborted) return opened.close();
      player.value = opened;
      if (props.autoplay && !clock.stopped && !clock.reducedMotion.peek()) opened.play().catch(shownElsewhere);
      view.guard(() => props.onOpen?.(opened));
    };
    const refused = (failure: unknown): void => {
      if (!wanted.signal.aborted) refusal.value = toMullionError(failure, 'unavailable');
    };
    view.guard(() => source.value !== undefined && view.window.expect(open(source.value).catch(refused)));
    return () => {
      wanted.abort();
      muted = player.peek()?.muted.peek() ?? muted;
      void player.peek()?.close();
      player.value = refusal.value = undefined;
    };
  }

  function report(view: ViewNode): void {
    const failure = error.value;
    if (!failure) return;
    untracked(() => view.guard(() => (props.onError ? props.onError(failure) : Promise.reject(failure))));
  }

  function keepLooping(view: ViewNode): void {
    view.guard(() => player.value && props.loop !== undefined && (player.value.loop.value = read(props.loop)));
  }

  const picture = frameSpec(
    computed(() => (error.value ? undefined : player.value?.frame.value)),
    props.fit,
  );
  const screen = new ViewNode(
    { width: 'fill', height: 'fill' },
    {
      ...picture,
      style: () => ({ background: error.value ? undefined : '#000' }),
      layout: () => fillingLayout,
      describe: () => ({ role: 'video', name: name(), description: error.value?.message }),
    },
    when(error, () => standIn('warning', () => error.value?.message ?? '')),
  );
  return new ViewNode(
    { ...props, description: undefined },
    {
      layout: () => STACKED,
      measure(room, view) {
        // The picture decides the width, unless the controls need more.
        const boxes = view.flow.map(({ box }) => box);
        const width = Math.max(screen.box.measure(room).width, STACKED.measure(boxes, 0).width);
        return { ...STACKED.measure(boxes, takesRoom(view, room) ? room : width), width };
      },
      style: () => ({ background: 'card', border: 'border' }),
      behaviours: [follow, report, keepLooping].map((run) => ({ mount: (view) => effect(() => run(view)) })),
      // Orca names a group as the focus enters it, and does not name a video.
      describe: () => ({ role: 'group', name: name() }),
    },
    [
      screen,
      when(props.controls ?? true, () =>
        controlBar(player, () => source.value === undefined || error.value !== undefined),
      ),
    ],
  );
}

/** The controls stay enabled while a source opens, so that they can take the focus and keep it. */
function controlBar(player: ReadonlySignal<Player | undefined>, disabled: () => boolean): View {
  const state = computed(() => player.value?.state.value ?? 'closed');
  const playing = computed(() => state.value === 'playing');
  const muted = computed(() => player.value?.muted.value ?? false);
  const duration = computed(() => player.value?.duration.value ?? 0);
  const position = computed(() => player.value?.position.value ?? 0);
  const second = computed(() => Math.floor(position.value));
  const flat = { kind: 'flat', labelHidden: true } as const;
  const track: View = slider({
    label: 'Position',
    labelPosition: 'hidden',
    width: 'fill',
    max: duration,
    step: () => (duration.value > 300 ? 5 : 1),
    // A screen reader speaks each change of the slider that has the focus.
    value: () => (track.focused ? second.value : position.value),
    format: (seconds) => `${clockTime(seconds)} of ${clockTime(duration.value)}`,
    disabled: () => state.value !== 'closed' && duration.value === 0,
    onChange: (seconds) => player.value?.seek(seconds).catch(shownElsewhere),
  });
  // Time runs from left to right in every language.
  return row({ padding: 4, spacing: 8, direction: 'ltr', disabled }, [
    button({
      ...flat,
      label: () => (playing.value ? 'Pause' : 'Play'),
      icon: () => (playing.value ? 'pause' : 'play'),
      onPress: () => player.value?.[playing.value ? 'pause' : 'play']().catch(shownElsewhere),
    }),
    track,
    silentLabel({
      text: () => `${clockTime(second.value)} / ${clockTime(duration.value)}`,
      align: 'end',
      // Digits differ in width, and the track must not twitch.
      minWidth: () =>
        (track as ViewNode).layOutText(
          `${clockTime(duration.value)} / ${clockTime(duration.value)}`.replace(/\d/g, '0'),
        ).width,
      style: { color: 'textMuted' },
    }),
    button({
      ...flat,
      label: () => (muted.value ? 'Unmute' : 'Mute'),
      icon: () => (muted.value ? SILENCE : SOUND),
      onPress: () => player.value && (player.value.muted.value = !muted.value),
    }),
  ]);
}

/** A player's failure reaches the view through its `error`, and a refused seek leaves the slider where it was. */
function shownElsewhere(): void {}

function clockTime(time: number): string {
  const [hours, minutes, seconds] = [time / 3600, (time / 60) % 60, time % 60].map(Math.floor);
  const padded = (part: number | undefined): string => String(part).padStart(2, '0');
  return hours ? `${hours}:${padded(minutes)}:${padded(seconds)}` : `${minutes}:${padded(seconds)}`;
}

function checkSource(source: string | URL | undefined): string | URL | undefined {
  const valid = source === undefined || source instanceof URL || typeof source === 'string';
  demand(valid, "A video player's source must be a path or a URL", source);
  return source;
}
