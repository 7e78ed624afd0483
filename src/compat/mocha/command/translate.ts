// Turns mocha's options into flags of specdox, and into the settings of specdox/mocha.
import { escapeRegExp, path } from '../../../base/index.js';
import {
  messageOf,
  Misuse,
  type Options,
  resolveFrom,
  specifierFor,
  statOf,
} from '../../../cli/index.js';
import {
  type MochaOption,
  INTERFACES,
  isNodeFlag,
  type MochaOptions,
  type MochaSettings,
  nameOf,
} from './table.js';

/** As in mocha, a file comes before a package of the same name. */
function moduleFor(name: string): string {
  const isFile = statOf(name) !== undefined || statOf(`${name}.js`) !== undefined;
  const found =
    (isFile ? resolveFrom('.', path.resolve(name)) : undefined) ??
    resolveFrom('.', name) ??
    specifierFor(name);
  if (found === undefined)
    throw new Misuse(`--require: there is no file or installed package ${name}.`);
  return found;
}

function titlePattern({ grep, fgrep, invert }: MochaOptions): RegExp | undefined {
  if (grep && fgrep) throw new Misuse('--grep cannot be combined with --fgrep.');
  if (invert && !grep && !fgrep) throw new Misuse('--invert needs --grep or --fgrep.');
  const [, inner, flags = ''] = /^\/(.+)\/([a-z]*)$/.exec(grep ?? '') ?? [];
  const source = fgrep ? escapeRegExp(fgrep) : (inner ?? grep);
  if (!source) return undefined;
  try {
    const pattern = new RegExp(source, flags.replace(/[gy]/g, ''));
    return invert ? new RegExp(`^(?![^]*(?:${source}))`, pattern.flags) : pattern;
  } catch (error) {
    throw new Misuse(`--grep: ${messageOf(error)}`);
  }
}

/** Node's flags: those in `node-option`, which mocha writes without dashes, and those among mocha's own flags. */
function nodeFlags({ nodeOption = [] }: MochaOptions, given: MochaOption[]): string[] {
  const bare = given
    .filter(({ name }) => !nameOf(name) && isNodeFlag(name))
    .flatMap(({ name, value }) => {
      const flag = name.replace(/^v8[-_]/, '');
      return [value]
        .flat()
        .flatMap((each) =>
          each === true ? flag : each === false ? [] : `${flag}=${String(each)}`,
        );
    });
  return [...nodeOption, ...bare].map((flag) =>
    flag.replace(/^-*/, '--').replace(/^([^= ]+) +/, '$1='),
  );
}

const flagFor = (name: string, isOn: boolean | undefined): string[] =>
  isOn === undefined ? [] : [isOn ? `--${name}` : `--no-${name}`];

/** Returns command-line `flags`, so that mocha's options win over the user's specdox configuration. */
export function inOurTerms(
  options: Options,
  mocha: MochaOptions,
  given: MochaOption[],
): { settings: MochaSettings; flags: string[]; hasTsx: boolean } {
  const { ui = 'bdd', require = [], jobs = Math.max(1, parallelism() - 1) } = mocha;
  if (!INTERFACES.includes(ui)) {
    throw new Misuse(
      `The interface ${ui} needs mocha itself. specdox has ${INTERFACES.join(', ')}.`,
    );
  }
  const pattern = titlePattern(mocha);
  if (pattern && options.names.length > 0)
    throw new Misuse('--name cannot be combined with --grep or --fgrep.');
  const flags = nodeFlags(mocha, given);
  // specdox starts tsx itself, so that tsx does not load a second copy of specdox.
  const hasTsx = require.includes('tsx') || flags.includes('--import=tsx');
  const parallel = mocha.parallel === true && (mocha.jobs ?? 2) > 1;
  const settings: MochaSettings = {
    ...mocha,
    ui,
    parallel,
    require: require.filter((name) => !/^(tsx|specdox\/mocha)$/.test(name)).map(moduleFor),
    global: mocha.global ?? [],
    files: [],
    argv: process.argv.slice(2),
  };
  const ours = [
    '--isolate=none',
    `--jobs=${parallel ? jobs : 1}`,
    ...(mocha.timeout === undefined ? [] : ['--no-timeout']),
    ...(pattern ? [`--name=/${pattern.source}/${pattern.flags.replace('d', '')}`] : []),
    ...flags.filter((flag) => flag !== '--import=tsx').map((flag) => `--node-option=${flag}`),
    ...flagFor('bail', mocha.bail),
    ...flagFor('watch', mocha.watch),
    ...flagFor('force-exit', mocha.exit),
    ...flagFor('full-trace', mocha.fullTrace),
  ];
  return { settings, flags: ours, hasTsx };
}

const parallelism = (): number => process.getBuiltinModule('node:os').availableParallelism();

/** Options that specdox ignores, each with the value that matches what specdox always does. */
const FIXED: Partial<Record<keyof MochaOptions, boolean>> = {
  diff: true,
  failZero: true,
  posixExitCodes: true,
  allowUncaught: false,
  failHookAffectedTests: false,
  passOnFailingTestSuite: false,
  inlineDiffs: false,
  clearScreen: false,
  growl: false,
  compilers: false,
};

/** Where each option that is not obeyed was written. */
export function notObeyed(mocha: MochaOptions, given: MochaOption[]): string[] {
  const isObeyed = ({ name }: MochaOption): boolean => {
    const known = nameOf(name);
    if (known === undefined) return isNodeFlag(name);
    if (known === 'watchFiles' || known === 'watchIgnore') return !mocha.watch;
    if (known === 'jobs') return mocha.parallel === true || mocha.jobs === 1;
    return FIXED[known] === undefined || (mocha[known] ?? FIXED[known]) === FIXED[known];
  };
  return [...new Set(given.filter((each) => !isObeyed(each)).map(({ source }) => source))];
}
