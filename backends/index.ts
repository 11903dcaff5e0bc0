// mullion/platform: the dispatcher and bare windows.
export type { Clock, ClockTimer } from '../core/clock.js';
export { Dispatcher, Priority } from '../core/dispatcher.js';
export type {
  DescriptorOptions,
  DescriptorSource,
  DispatcherOptions,
  ErrorSink,
  IdleOptions,
  Inbox,
  Readiness,
  Source,
  SourceOptions,
  TimeoutOptions,
} from '../core/dispatcher.js';
export type { Listenable, Unsubscribe } from '../core/emitter.js';
export { MullionError, type MullionErrorCode } from '../core/errors.js';
export type { LogicalPoint, LogicalRect, LogicalSize, PhysicalRect, PhysicalSize } from '../core/geometry.js';
export type {
  GestureEvent,
  GestureEvents,
  GesturePhase,
  LongPressEvent,
  PanEvent,
  PinchEvent,
  SwipeEvent,
  TapEvent,
} from '../core/gestures.js';
export type {
  Cursor,
  InputEvent,
  KeyEvent,
  Modifiers,
  PointerButton,
  PointerButtonEvent,
  PointerMoveEvent,
  RawEvents,
  TouchEvent,
  WheelEvent,
} from '../core/input.js';
export type { PixelBuffer } from '../core/pixels.js';
export type {
  Backend,
  BackendEvents,
  BackendName,
  Capability,
  CloseRequest,
  Frame,
  Monitor,
  PlatformPopup,
  PlatformWindow,
  PlatformWindowEvents,
  PlatformWindowOptions,
  PopupOptions,
  ResizeEdge,
  Surface,
  SurfaceEvents,
  WindowState,
} from './contract.js';
export { createBackend, type BackendOptions } from './factory.js';
export type { HeadlessBackend, HeadlessInput } from './headless/backend.js';
export type { HeadlessOutput, HeadlessRequest } from './headless/surface.js';
export type {
  Clipboard,
  ClipboardEvents,
  DragImage,
  DragOptions,
  DragPosition,
  Drop,
  DropAction,
  DropTarget,
  ReadOptions,
  TransferContent,
  TransferReader,
  TransferValue,
} from './transfer/contract.js';
export type {
  EvaluateOptions,
  PlatformWebView,
  PlatformWebViewOptions,
  WebMessage,
  WebNavigation,
  WebPage,
  WebPageState,
  WebViewEvents,
} from './web-view.js';
