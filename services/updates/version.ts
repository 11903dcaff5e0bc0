const VERSION = /^(\d+\.\d+\.\d+)(?:-([a-z\d-]+(?:\.[a-z\d-]+)*))?(?:\+[a-z\d.-]+)?$/i;

export function isVersion(value: unknown): value is string {
  return typeof value === 'string' && VERSION.test(value);
}

/** By the precedence of Semantic Versioning 2. */
export function isNewer(version: string, than: string): boolean {
  const [[, core, preview], [, otherCore, otherPreview]] = [VERSION.exec(version)!, VERSION.exec(than)!];
  const order = compareParts(core!, otherCore!);
  if (order !== 0) return order > 0;
  if (preview === undefined || otherPreview === undefined) return otherPreview !== undefined;
  return compareParts(preview, otherPreview) > 0;
}

function compareParts(first: string, second: string): number {
  const [ours, theirs] = [first.split('.'), second.split('.')];
  for (const [index, a] of ours.entries()) {
    const b = theirs[index];
    if (b === undefined) return 1;
    const [aIsNumber, bIsNumber] = [/^\d+$/.test(a), /^\d+$/.test(b)];
    if (aIsNumber !== bIsNumber) return aIsNumber ? -1 : 1;
    const order = aIsNumber ? Number(BigInt(a) - BigInt(b)) : Number(a > b) - Number(a < b);
    if (order !== 0) return order;
  }
  return ours.length - theirs.length;
}
