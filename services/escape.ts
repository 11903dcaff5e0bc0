export function escapeMarkup(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

/** In the label of a button or a menu item, a single underscore marks the access key. */
export function escapeMnemonics(label: string): string {
  return label.replaceAll('_', '__');
}
