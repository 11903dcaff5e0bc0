// The Debian packages that Mullion needs. To add one, put it on the line of its purpose.
// `new|old` is a package whose name depends on the release.

/** To show a window. */
export const RUNTIME_PACKAGES = [
  ['libxcb1', 'libxcb-cursor0', 'libxkbcommon-x11-0'], // X11
  ['libwayland-client0', 'libwayland-cursor0'], // Wayland
  ['libxkbcommon0', 'xkb-data', 'libx11-data'], // Layouts and Compose
  ['libfontconfig1', 'fonts-dejavu-core'], // Text
].flat();

/** To run the tests. */
export const TEST_PACKAGES = [
  RUNTIME_PACKAGES,
  ['xvfb', 'xauth', 'openbox', 'x11-xkb-utils'], // An X11 desktop
  ['sway', 'grim'], // A Wayland desktop
  ['dbus-daemon', 'dbus-bin', 'at-spi2-core', 'orca', 'dconf-service'], // Buses and the screen reader
  ['xdg-dbus-proxy'], // Flatpak's bus filter
  ['python3-gi', 'python3-pyatspi', 'gir1.2-gtk-3.0', 'adwaita-icon-theme'], // Independent programs and clients
  ['xdg-desktop-portal', 'xdg-desktop-portal-gtk', 'zenity', 'kdialog', 'xdg-utils', 'desktop-file-utils'], // Dialogs
  ['gnome-session-bin'], // A real logout
  ['file'], // How xdg-open learns a file's type
  ['plasma-integration', 'libkf6config-bin|libkf5config-bin'], // KDE's folder dialog and settings
  [
    'dunst',
    'libnotify-bin',
    'gnome-keyring',
    'libsecret-tools',
    'waybar',
    'python3-dbusmock',
    'xfconf',
    'libxfconf-0-3',
    'dconf-cli',
    'xdg-user-dirs',
  ], // Services
  ['python3-pyqt6', 'qt6-qpa-plugins', 'qt6-wayland'], // A Qt program for the locators
  ['firefox-esr', 'chromium'], // Web pages
  ['xserver-xorg-core', 'xserver-xorg-video-dummy', 'x11-xserver-utils', 'xsettingsd'], // Touch, monitors and scale
  ['weston', 'mutter', 'xcompmgr'], // Other compositors
  ['xdotool', 'x11-utils', 'wayland-utils', 'libglib2.0-bin', 'procps', 'strace'], // Inspection
  ['libgtk-3-0t64|libgtk-3-0', 'libwebkit2gtk-4.1-0'], // The gtk backend and its web view
  ['xclip', 'wl-clipboard'], // Other owners and readers of the clipboard
  ['poppler-utils', 'librsvg2-bin', 'imagemagick'], // Other readers and writers of PDF, SVG and images
  ['breeze-icon-theme'], // SVG files that others wrote
  ['cmark-gfm'], // GitHub's reader of Markdown
  ['tinyproxy-bin', 'microsocks', 'curl', 'openssl'], // Proxies for downloads, their oracle, and a certificate
  ['gstreamer1.0-tools', 'gstreamer1.0-plugins-base', 'gstreamer1.0-plugins-good'], // Video
  ['libwayland-dev', 'wayland-protocols'], // Protocol XML
  [
    'git',
    'rpm',
    'appstream',
    'squashfs-tools',
    'flatpak-builder',
    'makepkg',
    'pacman-package-manager',
    'libarchive-tools',
    'fakeroot',
    'python3-yaml',
  ], // Packages
  ['fontconfig', 'fonts-cantarell', 'fonts-noto-cjk', 'fonts-noto-color-emoji', 'fonts-noto-core'], // Fonts
  ['fonts-urw-base35'], // Families that come as both Type 1 and OpenType
  ['gir1.2-gtk-4.0'], // The editing oracle
  ['gir1.2-pango-1.0', 'gir1.2-ibus-1.0'], // The text oracle, and an engine of the tests' own
  ['ibus', 'ibus-gtk3', 'ibus-hangul', 'ibus-anthy', 'ibus-libpinyin', 'fcitx5', 'fcitx5-hangul', 'fcitx5-pinyin'], // Input methods
  ['fcitx5-frontend-gtk3'], // Fcitx5's module for the gtk backend
].flat();

/** To try the kit on programs that others wrote. */
export const PROGRAM_PACKAGES = [
  TEST_PACKAGES,
  ['gnome-calculator', 'gnome-text-editor'], // GTK 4
  ['kcalc', 'featherpad', 'qtwayland5'], // Qt
].flat();

/** To run the benchmarks. */
export const BENCH_PACKAGES = [
  RUNTIME_PACKAGES,
  [
    'xvfb',
    'openbox',
    'x11-xkb-utils',
    'sway',
    'grim',
    'dbus-daemon',
    'dbus-bin',
    'at-spi2-core',
    'orca',
    'ibus',
    'ibus-gtk3',
  ],
  ['python3-xlib', 'python3-pyatspi', 'fonts-cantarell'], // The probes, and one font for all
  ['python3-gi', 'gir1.2-gtk-3.0', 'gir1.2-gtk-4.0', 'python3-pyqt6', 'qt6-qpa-plugins', 'chromium'], // The peers
].flat();

/** To run the smoke test on arm64. */
export const ARM64_PACKAGES = [
  RUNTIME_PACKAGES,
  ['xvfb', 'xauth', 'openbox', 'x11-xkb-utils', 'sway', 'grim'], // The desktops
  ['dbus-daemon', 'dbus-bin', 'at-spi2-core', 'orca', 'dconf-service'], // Buses and the screen reader
  ['qemu-user', 'debian-archive-keyring'], // The emulator, and the keys for the arm64 packages
].flat();
