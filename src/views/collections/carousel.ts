import { computed } from '@preact/signals-core';
import { clamp } from '../../../core/geometry.js';
import { columnLayout, rowLayout } from '../../layout/linear.js';
import { fillingLayout } from '../../layout/overlay.js';
import { nodeOf, ViewNode } from '../base/node.js';
import { bind, demand, nameProp, type Prop, type ValueProps } from '../base/props.js';
import type { View, ViewProps } from '../base/view.js';
import { Glide } from '../behaviours/glide.js';
import { pressable } from '../behaviours/press.js';
import { pulling } from '../behaviours/pulling.js';
import { roving } from '../behaviours/roving.js';
import { button } from '../controls/button.js';

/** `value` is the index of the slide that shows. */
export interface CarouselProps extends ViewProps, ValueProps<number> {
  /** For screen readers. */
  readonly label: Prop<string>;
}

const [STACK, CONTROLS] = [columnLayout({ spacing: 6 }), rowLayout({ justify: 'center' })];
/** The share of its width that a slide must be dragged to turn. */
const TURNS_AT = 0.15;

/** Slides, one at a time, turned by dragging or by the buttons and dots below. */
export function carousel(props: CarouselProps, slides: readonly View[]): View {
  const name = nameProp(props, 'carousel');
  demand(Array.isArray(slides) && slides.length > 0, 'A carousel takes a list of one or more views', slides);
  const [value, last] = [bind(props, 0), slides.length - 1];
  const current = computed(() => clamp(Math.round(value.get()) || 0, 0, last));
  const glide = new Glide(() => current.value);
  const titleOf = (index: number): string => `Slide ${index + 1} of ${slides.length}`;
  const turnTo = (index: number): void => value.set(clamp(index, 0, last), stage);

  const holders = slides.map((slide, index) => {
    const visible = computed(() => Math.abs(index - glide.value) < 1 || index === current.value);
    return new ViewNode(
      { visible },
      {
        layout: () => fillingLayout,
        style: () => ({ translateX: Math.round((index - glide.value) * stage.liveSize.width) }),
        describe: () => ({ role: 'group', name: titleOf(index), hidden: index !== current.value }),
      },
      nodeOf(slide, 'A slide'),
    );
  });
  const dragging = pulling({
    axis: 'x',
    move: (distance) => (glide.held.value = clamp(current.value - distance / stage.size.width, 0, last)),
    end(distance) {
      if (Math.abs(distance) > stage.size.width * TURNS_AT) turnTo(current.value - Math.sign(distance));
      glide.held.value = undefined;
    },
  });
  const stage: ViewNode = new ViewNode(
    { height: 'fill' },
    { stretches: true, layout: () => fillingLayout, style: () => ({ clip: true }), behaviours: [dragging] },
    holders,
  );

  const dots = slides.map(
    (_, index) =>
      new ViewNode(
        { width: 24, height: 24 },
        {
          ...pressable(() => turnTo(index)),
          tabStop: () => index === current.value,
          ring: 'inside',
          style: () => ({ radius: 12, hover: { background: 'hover' } }),
          paint: (painter) =>
            painter.box(
              { x: 8, y: 8, width: 8, height: 8 },
              { radius: 4, fill: index === current.value ? 'link' : 'borderStrong' },
            ),
          describe: () => ({
            role: 'radio',
            name: titleOf(index),
            checked: index === current.value,
            activatable: true,
          }),
        },
      ),
  );
  const turner = (step: number): View => {
    const onPress = (): void => {
      turnTo(current.value + step);
      stage.window.announce(titleOf(current.value));
    };
    const face =
      step < 0
        ? ({ label: 'Previous slide', icon: 'back' } as const)
        : ({ label: 'Next slide', icon: 'forward' } as const);
    return button({
      ...face,
      labelHidden: true,
      kind: 'flat',
      disabled: () => current.value === (step < 0 ? 0 : last),
      onPress,
    });
  };
  const picker = new ViewNode(
    {},
    {
      layout: () => CONTROLS,
      behaviours: [roving('horizontal', (dot) => turnTo(dots.indexOf(dot)))],
      describe: () => ({ role: 'radiogroup', name: 'Slides' }),
    },
    dots,
  );
  return new ViewNode(
    props,
    {
      stretches: true,
      layout: () => STACK,
      describe: () => ({ role: 'region', roleDescription: 'carousel', name: name() }),
    },
    [stage, new ViewNode({}, { stretches: true, layout: () => CONTROLS }, [turner(-1), picker, turner(1)])],
  );
}
