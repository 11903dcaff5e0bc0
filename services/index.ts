// mullion/services: the desktop's services, with or without a window.
export { signal, type ReadonlySignal, type Signal } from '@preact/signals-core';
export type { OutgoingSignal } from '../core/dbus/connection.js';
export { BusError } from '../core/dbus/errors.js';
export { BusInterface } from '../core/dbus/interface.js';
export { variant, type Values as BusValues, type Variant } from '../core/dbus/signature.js';
export type { SignalMatch } from '../core/dbus/subscriptions.js';
export type { Unsubscribe } from '../core/emitter.js';
export { MullionError, type MullionErrorCode } from '../core/errors.js';
export type { Appearance, InterfaceFont } from './appearance/contract.js';
export type {
  Activation,
  Application,
  Folders,
  InhibitKind,
  InhibitOptions,
  Inhibitor,
  InstanceOptions,
  NetworkState,
  PowerState,
} from './application/contract.js';
export type { Bus, BusCall } from './bus/bus.js';
export type { CallOptions, ParentOptions, ParentWindow } from './calls.js';
export type { DesktopKind, Sandbox } from './environment.js';
export type { FileFilter, Files, OpenFilesOptions, PickFoldersOptions, SaveFileOptions } from './files/contract.js';
export type { DesktopIcon, RgbaImage } from './image.js';
export type { EmailOptions, Launcher, OpenOptions, ShareOptions, ShareResult } from './launcher/contract.js';
export type {
  DesktopPress,
  Notification,
  NotificationAction,
  NotificationCloseReason,
  NotificationContent,
  Notifications,
} from './notifications/contract.js';
export type { Json, Preferences, PreferenceSchema, PreferenceStore } from './preferences/contract.js';
export type { Secrets, SecretsFileOptions, SetSecretOptions } from './secrets/contract.js';
export { createSecretsFile } from './secrets/file.js';
export { createServices, type Services, type ServiceSet, type ServicesOptions } from './services.js';
export type { Tray, TrayItem, TrayMenu, TrayMenuItem, TrayOptions } from './tray/contract.js';
export type {
  CheckUpdateOptions,
  DownloadOptions,
  Update,
  UpdateFile,
  UpdateFormat,
  Updates,
} from './updates/contract.js';
