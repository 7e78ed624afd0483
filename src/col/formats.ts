import { util } from '../base/index.js';

/** Thrown for a format that does not exist, or a count of formats unlike the count of strings. */
export class ColError extends Error {
  static {
    this.prototype.name = 'ColError';
  }
}

const colours = {
  B: 'black',
  r: 'red',
  g: 'green',
  y: 'yellow',
  b: 'blue',
  m: 'magenta',
  c: 'cyan',
  w: 'white',
} as const;

const styles = {
  b: 'bold',
  d: 'dark',
  i: 'italic',
  u: 'underline',
  U: 'underscore',
  k: 'blink',
  r: 'rapidBlink',
  n: 'negative',
  c: 'concealed',
  s: 'strikethrough',
} as const;

type Colour = (typeof colours)[keyof typeof colours];
export type FormatName = Colour | (typeof styles)[keyof typeof styles] | `on${Capitalize<Colour>}`;

type ColourLetter = keyof typeof colours;
type Background = '' | `o${ColourLetter}`;
/** Colour, style and background by position, with `_` for none: `rb`, `_b`, `g_ow`. */
export type ShortCode =
  ColourLetter | `${ColourLetter | '_'}${keyof typeof styles | '_'}${Background}`;

/** The SGR numbers that switch a format on and off. */
export type Switches = readonly [on: number, off: number];

const capitalized = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);
const nodeNames: Record<string, string> = {
  dark: 'dim',
  underscore: 'underline',
  negative: 'inverse',
  concealed: 'hidden',
};

const named = new Map<string, Switches>();
function define(name: string, nodeName = nodeNames[name] ?? name): void {
  // Node knows them all but rapidBlink.
  named.set(name, util.inspect.colors[nodeName] ?? [6, 25]);
}
for (const style of Object.values(styles)) define(style);
for (const colour of Object.values(colours)) {
  define(colour);
  define(`on${capitalized(colour)}`, `bg${capitalized(colour)}`);
}

export const isFormatName = (word: string): boolean => named.has(word);

function namesIn(code: string): string[] | undefined {
  const match = /^([Brgybmcw_])(?:([bdiuUkrncs_])(?:o([Brgybmcw]))?)?$/.exec(code);
  if (!match) return undefined;
  const [, colour = '_', style = '_', background] = match;
  return [
    ...(colour === '_' ? [] : [colours[colour as ColourLetter]]),
    ...(style === '_' ? [] : [styles[style as keyof typeof styles]]),
    ...(background ? [`on${capitalized(colours[background as ColourLetter])}`] : []),
  ];
}

/** What a name, a short code or a list of them stands for. */
export function switchesOf(format: unknown): Switches[] {
  if (Array.isArray(format)) return format.flatMap(switchesOf);
  if (typeof format === 'string') {
    const switches = named.get(format);
    if (switches) return [switches];
    const names = namesIn(format);
    if (names) return switchesOf(names);
  }
  throw new ColError(
    `${util.inspect(format)} is not a format. Give a short code such as 'rb' or 'g_ow', or one of: ` +
      [...named.keys()].join(', '),
  );
}

export function paint(text: string, formats: readonly Switches[]): string {
  if (text === '') return text;
  return formats.reduceRight((inner, [on, off]) => {
    const [start, end] = [`\x1b[${on}m`, `\x1b[${off}m`];
    // A coloured part inside the text switches this format off, so switch it on again there.
    return start + inner.replaceAll(end, end + start) + end;
  }, text);
}

let chosen: boolean | undefined;

/** For a flag of the command, which must not change the environment of the specs. */
export function chooseColour(isWanted: boolean): void {
  chosen = isWanted;
}

/** Whether to colour what goes to `stream`: FORCE_COLOR decides, then NO_COLOR, then the stream. */
export function wantsColour(stream: { isTTY?: boolean }): boolean {
  if (chosen !== undefined) return chosen;
  const { FORCE_COLOR, NO_COLOR, NODE_DISABLE_COLORS, TERM } = process.env;
  if (FORCE_COLOR !== undefined) return ['', '1', '2', '3', 'true'].includes(FORCE_COLOR);
  return !NO_COLOR && !NODE_DISABLE_COLORS && TERM !== 'dumb' && stream.isTTY === true;
}
