import { computed, type ReadonlySignal } from '@preact/signals-core';
import { restyle, sameFont, type Font } from '../../text/font.js';
import type { Color, Theme } from '../../theme/theme.js';
import { resolveTheme } from '../../theme/themes.js';
import type { ViewNode } from './node.js';
import { oneOf, read } from './props.js';
import type { BaseStyle } from './style.js';

/** What a view inherits. Each part is a signal of its own, so that a new colour causes no layout. */
export interface Scope {
  readonly theme: ReadonlySignal<Theme>;
  readonly textScale: ReadonlySignal<number>;
  readonly rtl: ReadonlySignal<boolean>;
  readonly disabled: ReadonlySignal<boolean>;
  readonly color: ReadonlySignal<Color>;
  readonly font: ReadonlySignal<Font>;
}

export function rootScope(inherited: Pick<Scope, 'theme' | 'textScale' | 'rtl'>, language?: string): Scope {
  return {
    ...inherited,
    disabled: computed(() => false),
    color: computed(() => 'text'),
    font: themeFont(inherited.theme, inherited.textScale, () => language),
  };
}

/** Most views change nothing, and share their parent's scope. */
export function innerScope(outer: Scope, view: ViewNode, style: (() => BaseStyle) | undefined): Scope {
  const { theme: choice, direction, disabled } = view.props;
  let scope = outer;
  if (choice !== undefined) {
    const theme = computed(() => resolveTheme(read(choice)));
    scope = { ...scope, theme, font: themeFont(theme, outer.textScale, () => outer.font.value.language) };
  }
  if (direction !== undefined) {
    scope = { ...scope, rtl: computed(() => oneOf(read(direction), ['ltr', 'rtl'], 'A direction') === 'rtl') };
  }
  if (disabled !== undefined) {
    // Input and the focus ask this too, and must go on working. A control that cannot say is not to be used.
    const isDisabled = (): boolean =>
      view.attempt(
        'disabled',
        () => Boolean(read(disabled)),
        () => true,
      );
    scope = { ...scope, disabled: computed(() => outer.disabled.value || isDisabled()) };
  }
  if (!style) return scope;
  const inherited = scope.font;
  const font = steadyFont(() => restyle(inherited.value, style(), outer.textScale.value));
  return { ...scope, font, color: computed(() => style().color ?? outer.color.value) };
}

function themeFont(
  theme: Scope['theme'],
  textScale: Scope['textScale'],
  language: () => string | undefined,
): Scope['font'] {
  return steadyFont(() => {
    const { fontFamily, fontSize } = theme.value;
    return { family: fontFamily, size: fontSize * textScale.value, weight: 400, italic: false, language: language() };
  });
}

/** Stays the same object while it says the same. */
function steadyFont(make: () => Font): Scope['font'] {
  let last: Font | undefined;
  return computed(() => {
    const font = make();
    return (last = last && sameFont(last, font) ? last : font);
  });
}
