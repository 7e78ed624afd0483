const UNITS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };
const DURATION = /^(-?[\d.]+) *(?:(ms|milli|s|m|h|d)(?:s?ec|s?econd|in|inute|r|our|ay)?s?)?$/i;

/** The milliseconds in a text such as `5000`, `2s` or `1.5 minutes`, or NaN. */
export function parseDuration(text: string): number {
  const [, amount, unit = 'ms'] = DURATION.exec(text.trim()) ?? [];
  return Number(amount) * (UNITS[unit.toLowerCase()] ?? 1);
}
