// mullion: the app, its windows and their views.
export { batch, computed, signal, untracked, type ReadonlySignal, type Signal } from '@preact/signals-core';
export { effect } from './effect.js';
export type { Unsubscribe } from '../core/emitter.js';
export { MullionError, type MullionErrorCode } from '../core/errors.js';
export type { LogicalPoint, LogicalRect, LogicalSize } from '../core/geometry.js';
export type { Cursor, Modifiers } from '../core/input.js';
export type { InputPurpose } from '../core/text-input.js';

export type { CloseRequest } from '../backends/contract.js';
export type { FileFilter } from '../services/files/contract.js';
export type { Services } from '../services/services.js';
export { createApp } from './app/app.js';
export type { App, AppEvents, AppOptions, AppWindow, QuitEvent, WindowEvents, WindowOptions } from './app/contract.js';

export type { FrameStats } from './app/frame-stats.js';

export { mixColors } from './render/css-color.js';
export type { Gradient, Shadow } from './render/fills.js';
export { contrastRatio, luminance, readableOn, withContrast } from './theme/contrast.js';
export type { Color, ColorToken, Theme, ThemeColors } from './theme/theme.js';
export { defineTheme, themeNames, type ThemeChoice, type ThemeDefinition, type ThemeName } from './theme/themes.js';

export type { Alignment, FlexItem, GridArea, Justify, Position, Size } from './layout/layout.js';
export type { ContainerProps } from './views/base/container.js';
export { each, when, type EachOptions } from './views/base/fragments.js';
export { animated, type Easing, type Motion } from './views/base/motion.js';
export type { Prop, ValueProps } from './views/base/props.js';
export type { BaseStyle, Style, Styles } from './views/base/style.js';
export type { Child, Container, Fragment, Nearby, Sides, View, ViewKeyEvent, ViewProps } from './views/base/view.js';

export { responsive, type Room, type SizeClass } from './views/containers/responsive.js';
export { splitPane, type SplitPaneProps } from './views/containers/split-pane.js';
export { divider, spacer, type DividerProps } from './views/containers/spacer.js';
export { absolute, column, flex, grid, overlay, row, wrappingRow } from './views/containers/stacks.js';
export type { FlexProps, GridProps, LineProps, OverlayProps, WrapProps } from './views/containers/stacks.js';

export { heading, label, type HeadingProps, type LabelProps } from './views/text/label.js';
export { paragraph, type ParagraphProps } from './views/text/paragraph.js';
export type { Span, Spans } from './views/text/spans.js';
export type { FontStyle } from './text/font.js';
export { loadFont, type LoadFontOptions } from './text/load-font.js';
export { measureText, type MeasuredLine, type MeasureOptions, type TextMeasure } from './text/measure.js';
export { emailField, passwordField, searchField, textField } from './views/text/text-field.js';
export type { LineFieldProps, PasswordFieldProps, TextFieldProps } from './views/text/text-field.js';

export {
  button,
  toggleButton,
  type ButtonKind,
  type ButtonProps,
  type ToggleButtonProps,
} from './views/controls/button.js';
export { checkBox, type CheckBoxProps } from './views/controls/check-box.js';
export type { LabelledOption, Option } from './views/controls/choices.js';
export { comboBox, multiComboBox, type ComboBoxProps, type MultiComboBoxProps } from './views/controls/combo-box.js';
export type { FieldProps, LabelPosition } from './views/controls/field.js';
export { resetForm, validateForm, type FieldView } from './views/controls/validation.js';
export {
  choiceButtons,
  multiChoiceButtons,
  type ChoiceButtonsProps,
  type MultiChoiceButtonsProps,
} from './views/controls/choice-buttons.js';
export { expander, type ExpanderProps } from './views/controls/expander.js';
export { fileButton, type FileButtonProps } from './views/controls/file-button.js';
export { link, type LinkProps } from './views/controls/link.js';
export { numberField, stepper, type NumberFieldProps, type StepperProps } from './views/controls/number-field.js';
export { progressBar, spinner, type ProgressBarProps, type SpinnerProps } from './views/controls/progress.js';
export { radioGroup, type RadioGroupProps } from './views/controls/radio-group.js';
export { slider, type SliderProps } from './views/controls/slider.js';
export { toggleSwitch, type ToggleSwitchProps } from './views/controls/switch.js';

export { icon, type Icon, type IconName, type IconProps } from './views/media/icon.js';
export type { AssetPolicy } from './images/policy.js';
export type { ImageSource } from './images/source.js';
export type { Fit } from './views/media/fit.js';
export { image, type ImageProps } from './views/media/image.js';
export type { EvaluateOptions, WebMessage, WebNavigation, WebPageState } from '../backends/web-view.js';
export { webView, type WebView, type WebViewProps } from './views/media/web-view.js';
export type { Player, PlayerOptions, PlayerState, RawFrame } from './video/contract.js';
export { openPlayer } from './video/index.js';
export { videoPlayer, type VideoPlayerProps } from './views/media/video-player.js';
export { video, type VideoProps } from './views/media/video.js';

export type { OffscreenOptions, PaperName, PdfOptions, RenderedPixels, RenderOptions } from './offscreen/contract.js';
export { renderToPdf, renderToPixels, renderToPng, renderToSvg } from './offscreen/index.js';

export { calendar, type CalendarProps } from './views/pickers/calendar.js';
export { datePicker, type DatePickerProps } from './views/pickers/date-picker.js';
export { scrollPicker, type ScrollPickerProps } from './views/pickers/scroll-picker.js';
export { timePicker, type TimePickerProps } from './views/pickers/time-picker.js';

export type { AccessibleRequest, Description, Role } from '../a11y/node.js';
export type { Drop, DropAction, TransferContent } from '../backends/transfer/contract.js';
export type { LongPressEvent, PanEvent, PinchEvent, SwipeEvent, TapEvent } from '../core/gestures.js';
export type { BoxStyle } from './render/painter.js';
export type { Context as CanvasContext } from './render/skia.js';
export type { ViewPointerEvent } from './views/base/spec.js';
export { canvas, type CanvasFrame, type CanvasProps } from './views/custom/canvas.js';
export { customView, type CustomViewDefinition, type Drawing, type ViewState } from './views/custom/custom-view.js';
export { dragSource, dropZone, type DragSourceProps, type DropZoneProps } from './views/custom/drag-and-drop.js';
export { gestureArea, type GestureAreaProps } from './views/custom/gesture-area.js';

export { carousel, type CarouselProps } from './views/collections/carousel.js';
export { pullToRefresh, type PullToRefreshProps } from './views/collections/pull-to-refresh.js';
export { swipeActions, type SwipeAction, type SwipeActionsProps } from './views/collections/swipe-actions.js';
export type { SelectionMode } from './views/behaviours/selection.js';
export type { CollectionProps, CollectionView } from './views/collections/collection.js';
export { dataTable, type DataTableProps } from './views/collections/data-table.js';
export type { ItemSource } from './views/collections/rows.js';
export type { TableColumn, TableSort } from './views/collections/table-columns.js';
export { tree, type TreeProps } from './views/collections/tree.js';
export {
  virtualGrid,
  virtualList,
  type VirtualGridProps,
  type VirtualListProps,
} from './views/collections/virtual-list.js';
export { scrollView, type ScrollViewProps } from './views/collections/scroll-view.js';

export { contextMenu, type ContextMenuProps } from './views/navigation/context-menu.js';
export type { MenuItem, MenuItems } from './views/navigation/menu-model.js';
export { flyout, type FlyoutProps } from './views/navigation/flyout.js';
export { pageStack, type Page, type PageStack, type PageStackProps } from './views/navigation/page-stack.js';
export { routedShell, type Route, type RoutedShellProps } from './views/navigation/routed-shell.js';
export { tabs, type Tab, type TabsProps } from './views/navigation/tabs.js';
export { menuBar, menuButton, type MenuBarProps, type MenuButtonProps } from './views/navigation/menu-bar.js';
export { showAlert, showConfirm, showDialog, showPrompt } from './views/navigation/dialog.js';
export type {
  AlertOptions,
  ConfirmOptions,
  DialogButton,
  DialogOptions,
  PromptOptions,
} from './views/navigation/dialog.js';
export { showToast, type Toast, type ToastOptions } from './views/navigation/toast.js';

export { areaChart, barChart, gauge, heatMap, lineChart, pieChart, scatterChart } from './views/charts/charts.js';
export type { AreaChartProps, BarChartProps, GaugeProps, HeatMapProps, LineChartProps } from './views/charts/props.js';
export type { ChartPoint, ChartProps, ChartValues, PieChartProps, ScatterChartProps } from './views/charts/props.js';
export type { ScatterSeries, Series, Slice } from './views/charts/props.js';
export { markdown, type MarkdownProps } from './views/markdown/markdown.js';
