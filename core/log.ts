/** Returns a function that prints to standard error when `MULLION_DEBUG` lists `area` or `all`. Never log typed text. */
export function debugLog(area: string): (message: string) => void {
  const areas = (process.env.MULLION_DEBUG ?? '').split(',').map((name) => name.trim());
  if (!areas.includes(area) && !areas.includes('all')) return () => {};
  return (message) => console.error(`[mullion:${area} ${performance.now().toFixed(1)}] ${message}`);
}
