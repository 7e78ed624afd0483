import { util } from '../base/index.js';
import { ColError, isFormatName, paint, switchesOf, wantsColour } from './formats.js';
import type { FormatName, ShortCode, Switches } from './formats.js';

export { ColError };

/** A name such as `red`, a short code such as `rb`, or a list of them. */
export type Format = string | readonly string[];

/** Text on its way to being coloured. A name adds a format; a short code gives the string. */
export type Coloured = { readonly [Name in FormatName]: Coloured } & {
  readonly [Code in ShortCode]: string;
} & {
  /**
   * Gives each string its own format: `fmt('rb,g')` or `fmt(['red', 'bold'], 'green')`. A single
   * string takes them all: `fmt('red', 'bold', 'onWhite')`.
   */
  fmt(...formats: Format[]): string;
  toString(): string;
};

export interface Col {
  /** `col('text').red.bold.onWhite`, `col('text').rbow` or `col('a', 'b').fmt('rb,g')`. */
  (...texts: unknown[]): Coloured;
  /** Takes texts and formats in turn: `col.inline('a', 'red', 'b', 'b_oy')`. */
  inline(...textsAndFormats: unknown[]): string;
  /** The text without its colours and other terminal escapes. */
  plain(text: unknown): string;
  /** The same as `plain`. */
  uncolored(text: unknown): string;
}

/** What `await`, JSON.stringify and the like look for on any object. */
const PROBES = new Set(['then', 'constructor', 'href']);

function coloured(texts: string[], shared: Switches[], isEnabled: () => boolean): Coloured {
  const render = (own: Switches[][] = []): string =>
    isEnabled()
      ? texts.map((text, index) => paint(text, [...shared, ...(own[index] ?? [])])).join('')
      : texts.join('');

  function fmt(...given: unknown[]): string {
    const [first] = given;
    const formats =
      given.length === 1 && typeof first === 'string' ? first.trim().split(/\s*,\s*/) : given;
    if (texts.length === 1 && formats.length > 0) return render([switchesOf(formats)]);
    if (formats.length !== texts.length) {
      throw new ColError(
        `Give one format for each string: got ${formats.length} for ${texts.length}`,
      );
    }
    return render(formats.map(switchesOf));
  }

  const toString = (): string => render();
  const methods = {
    fmt,
    toString,
    valueOf: toString,
    toJSON: toString,
    [util.inspect.custom]: toString,
  };
  return new Proxy(methods, {
    get(target, word): unknown {
      if (typeof word === 'symbol' || word in target || PROBES.has(word)) {
        return Reflect.get(target, word);
      }
      const next = coloured(texts, [...shared, ...switchesOf(word)], isEnabled);
      return isFormatName(word) ? next : next.toString();
    },
  }) as unknown as Coloured;
}

const plain = (text: unknown): string => util.stripVTControlCharacters(String(text));

/** A `col` that colours if `enabled`; by default, if standard output is a terminal that wants it. */
export function createCol({ enabled }: { enabled?: boolean } = {}): Col {
  const isEnabled = (): boolean => enabled ?? wantsColour(process.stdout);
  const col = (...texts: unknown[]): Coloured => coloured(texts.map(String), [], isEnabled);
  return Object.assign(col, {
    inline(...items: unknown[]): string {
      if (items.length % 2 === 1) {
        throw new ColError('col.inline takes a format after each string, and the last has none');
      }
      const formats = items.filter((_, index) => index % 2 === 1).map((format) => [format].flat());
      return col(...items.filter((_, index) => index % 2 === 0)).fmt(...(formats as Format[]));
    },
    plain,
    uncolored: plain,
  });
}

/** Colours text when standard output is a terminal, or FORCE_COLOR is set. */
export const col: Col = createCol();
