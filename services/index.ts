export { MullionError, type MullionErrorCode } from '../core/errors.js';
export type { Appearance, InterfaceFont } from './appearance/contract.js';
export type { Json, Preferences, PreferenceSchema, PreferenceStore } from './preferences/contract.js';
export { createServices, type Services, type ServiceSet, type ServicesOptions } from './services.js';
