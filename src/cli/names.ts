/** A name that npm, Debian, RPM, Arch and Snap all take. Empty when `name` has no Latin letter or digit. */
export function slugOf(name: string): string {
  const words =
    name
      .normalize('NFKD')
      .replace(/\p{M}|['’]/gu, '')
      .toLowerCase()
      .match(/[a-z0-9]+/g) ?? [];
  return words.join('-').slice(0, 40).replace(/-$/, '');
}

export function isSlug(name: string): boolean {
  return name === slugOf(name) && name.length > 1 && /[a-z]/.test(name);
}

/** Flatpak and AppStream ask more of an id than D-Bus does: three parts, with a hyphen in the last one only. */
export function isPackageId(id: string): boolean {
  return id.length <= 255 && /^([A-Za-z_]\w*\.){2,}[A-Za-z_][\w-]*$/.test(id);
}

/** Whether every file format can hold it on one line. */
export function isOneLine(text: string): boolean {
  return text.trim() !== '' && !/[\p{Cc}\p{Cs}\u2028\u2029\ufffe\uffff]/u.test(text);
}
