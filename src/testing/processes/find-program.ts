import { accessSync, constants, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { MullionError } from '../../../core/errors.js';

const DEBIAN_PACKAGES = new Map([
  ['Xvfb', 'xvfb'],
  ['at-spi2-registryd', 'at-spi2-core'],
  ['dbus-daemon', 'dbus-daemon'],
  ['dbus-monitor', 'dbus-bin'],
  ['dbus-send', 'dbus-bin'],
  ['dconf', 'dconf-cli'],
  ['dunst', 'dunst'],
  ['gnome-keyring-daemon', 'gnome-keyring'],
  ['fcitx5', 'fcitx5'],
  ['gdbus', 'libglib2.0-bin'],
  ['grim', 'grim'],
  ['gsettings', 'libglib2.0-bin'],
  ['ibus-daemon', 'ibus'],
  ['notify-send', 'libnotify-bin'],
  ['openbox', 'openbox'],
  ['orca', 'orca'],
  ['python3', 'python3'],
  ['qemu-aarch64', 'qemu-user'],
  ['secret-tool', 'libsecret-tools'],
  ['setxkbmap', 'x11-xkb-utils'],
  ['strace', 'strace'],
  ['sway', 'sway'],
  ['swaymsg', 'sway'],
  ['waybar', 'waybar'],
  ['xdg-desktop-portal', 'xdg-desktop-portal'],
  ['xdg-desktop-portal-gtk', 'xdg-desktop-portal-gtk'],
  ['xdg-dbus-proxy', 'xdg-dbus-proxy'],
  ['xdotool', 'xdotool'],
  ['xkbcomp', 'x11-xkb-utils'],
  ['xprop', 'x11-utils'],
  ['xwininfo', 'x11-utils'],
]);

export function missingProgram(command: string, debian = DEBIAN_PACKAGES.get(basename(command))): MullionError {
  const remedy = debian ? `Install the Debian package ${debian}.` : 'Install it, or give the path of an executable.';
  return new MullionError('missing-program', `Cannot find the program ${command}. ${remedy}`);
}

/** The absolute path that a shell would run for `command`. */
export function findProgram(command: string, searchPath = ''): string {
  return findFirstProgram([command], searchPath);
}

/** For a program that has another name in each distribution. */
export function findFirstProgram(commands: readonly string[], searchPath = '', debian?: string): string {
  const pathsOf = (command: string): string[] => {
    const folders = command.includes('/') ? ['.'] : searchPath.split(':').filter(Boolean);
    return folders.map((folder) => resolve(folder, command));
  };
  const found = commands.flatMap(pathsOf).find(isExecutable);
  if (found === undefined) throw missingProgram(commands[0]!, debian);
  return found;
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
