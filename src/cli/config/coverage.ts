// The values of the coverage options.
import { util } from '../../base/index.js';
import type { CoverageGate, Measure } from '../../report/index.js';
import { didYouMean, Misuse } from '../exit.js';
import { isGlob } from '../paths.js';
import { exclusion, type OptionType } from './values.js';

/** Each number is a percentage. A negative number is a count: the most that may be uncovered. */
export interface Minimums {
  lines?: number;
  branches?: number;
  functions?: number;
  /** Another name for `lines`, as in c8. If both are given, both apply. */
  statements?: number;
  /** Whether each file must meet the minimums by itself. The globs inherit this. */
  perFile?: boolean;
}

export interface MinimumsByGlob extends Minimums {
  /** Whether the files under a glob are left out of the figures for all files, as in jest. */
  globsApart?: boolean;
  [glob: string]: Minimums | number | boolean | undefined;
}

const MEASURES = new Map<string, Measure>([
  ['lines', 'lines'],
  ['branches', 'branches'],
  ['functions', 'functions'],
  ['statements', 'lines'],
]);

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function switchIn(object: Record<string, unknown>, key: string, source: string) {
  const value = object[key];
  if (value === undefined || typeof value === 'boolean') return value;
  throw new Misuse(`${source}: ${key} takes true or false, not ${util.inspect(value)}.`);
}

function gatesIn(minimums: Record<string, unknown>, source: string): CoverageGate[] {
  const perFile = switchIn(minimums, 'perFile', source);
  const given = Object.entries(minimums).filter(
    ([key, value]) => key !== 'perFile' && value !== undefined,
  );
  return given.map(([key, minimum]) => {
    const measure = MEASURES.get(key);
    if (measure === undefined) {
      const hint =
        didYouMean(key, [...MEASURES.keys(), 'perFile']) ||
        " A glob takes an object, as in { 'src/**': { lines: 90 } }.";
      throw new Misuse(`${source} has ${key}, not lines, branches, functions or perFile.${hint}`);
    }
    if (typeof minimum === 'number' && minimum <= 100) {
      return { measure, minimum, ...(perFile && { perFile }) };
    }
    const found = util.inspect(minimum);
    throw new Misuse(`${source}: ${key} takes a percentage from 0 to 100, not ${found}.`);
  });
}

export const coverageGate: OptionType<number | MinimumsByGlob, CoverageGate> = {
  placeholder: '[KIND=]N',
  types: ['number', 'object'],
  parse(given, source) {
    const [, name = 'lines', number] = /^(?:(\w+)=)?(\d+(?:\.\d+)?)%?$/.exec(given) ?? [];
    const [measure, minimum] = [MEASURES.get(name), Number(number)];
    if (measure && minimum <= 100) return { measure, minimum };
    throw new Misuse(
      `${source} takes a percentage from 0 to 100, not '${given}'. ` +
        'It may follow lines=, branches= or functions=.',
    );
  },
  parseObject(object, source) {
    const hasGlob = ([key, value]: [string, unknown]): boolean =>
      isObject(value) && !MEASURES.has(key) && key !== 'perFile';
    const entries = Object.entries(object).filter(([key]) => key !== 'globsApart');
    const globs = entries.filter(hasGlob) as [string, object][];
    const except = switchIn(object, 'globsApart', source) ? globs.map(([glob]) => glob) : [];
    const overall = gatesIn(Object.fromEntries(entries.filter((each) => !hasGlob(each))), source);
    return [
      ...overall.map((gate) => (except.length > 0 ? { ...gate, except } : gate)),
      ...globs.flatMap(([glob, minimums]) =>
        gatesIn({ perFile: object.perFile, ...minimums }, `${source}: '${glob}'`).map((gate) => ({
          ...gate,
          glob,
        })),
      ),
    ];
  },
  // Only gates from a configuration are relocated, so `wholeRunsOnly` is set here.
  relocate({ glob, except, ...gate }, moved) {
    const from = (given: string): string =>
      moved(isGlob(given) && !given.includes('/') ? `**/${given}` : given);
    return {
      ...gate,
      ...(glob !== undefined && { glob: from(glob) }),
      ...(except && { except: except.map(from) }),
      wholeRunsOnly: true,
    };
  },
};

/** A glob, or in a configuration also a RegExp for the absolute path. */
export const coverageExclusion: OptionType<string | RegExp, string | RegExp> = {
  ...exclusion,
  types: ['string', 'RegExp'],
  relocate: (given, moved) =>
    typeof given === 'string' ? (exclusion.relocate?.(given, moved) ?? given) : given,
};
