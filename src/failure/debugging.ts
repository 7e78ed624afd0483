// What --vars and --debug do at a failing check. Variables can be read only while the program is
// paused. A session in the same process is told of a pause at once, from inside the pausing statement.
import type { Debugger, Runtime, Session } from 'node:inspector';
import { url } from '../base/index.js';
import { countedMore, inspector, type Inspector, show } from '../values/index.js';
import { callerPlace, isUserCode } from './place.js';

const MAX_VARIABLES = 20;
const OUTER_SCOPES = ['module', 'script', 'global', 'with'];

/** The variables in scope, innermost first. Leaves out module-level ones, which are mostly imports. */
function variablesIn(engine: Inspector, { scopeChain }: Debugger.CallFrame): [string, unknown][] {
  const byName = new Map<string, Runtime.PropertyDescriptor>();
  for (const { object } of scopeChain.filter(({ type }) => !OUTER_SCOPES.includes(type))) {
    for (const variable of engine.propertiesOf(object).result) {
      if (!byName.has(variable.name)) byName.set(variable.name, variable);
    }
  }
  return engine.fetch([...byName.values()]);
}

let keeper: Session | undefined;

/**
 * Call this before enabling the debugger. V8 drops its block coverage counts when the last debugger session
 * ends, and every line of a called function would then count as run. So one session stays open.
 */
function keepCoverage(): void {
  if (keeper || !process.env.NODE_V8_COVERAGE) return;
  keeper = new (process.getBuiltinModule('node:inspector').Session)();
  keeper.connect();
  keeper.post('Debugger.enable');
  keeper.post('Debugger.setSkipAllPauses', { skip: true });
}

function variablesOfUserFrame(engine: Inspector): [string, unknown][] {
  const urls = new Map<string, string>();
  let variables: [string, unknown][] = [];
  engine.session
    .on('Debugger.scriptParsed', ({ params }) => urls.set(params.scriptId, params.url))
    .on('Debugger.paused', ({ params }) => {
      const frame = params.callFrames.find(({ location }) =>
        isUserCode(urls.get(location.scriptId)),
      );
      if (frame) variables = variablesIn(engine, frame);
    });
  keepCoverage();
  engine.post('Debugger.enable');
  // eslint-disable-next-line no-debugger
  debugger;
  engine.post('Debugger.disable');
  engine.session.removeAllListeners();
  return variables;
}

export function userVariables(): [name: string, value: string][] | undefined {
  // Skip this if a debugger may be attached: it would pause here too, and it shows the variables itself.
  const engine = inspector();
  if (!engine || process.getBuiltinModule('node:inspector').url()) return undefined;
  const variables = engine.releasingAfter(() => variablesOfUserFrame(engine));
  const shown = variables
    .slice(0, MAX_VARIABLES)
    .map(([name, value]): [string, string] => [name, show(value)]);
  const rest = variables.length - shown.length;
  if (rest > 0) shown.push(['...', countedMore(rest, 'variable')]);
  return shown.length > 0 ? shown : undefined;
}

// A `debugger` statement in this file would pause inside specdox, or be skipped, as debuggers ignore
// node_modules. So this code is compiled with the file name and line of the user's failing check.

const PAUSE = '(function failedCheck(failure) { debugger; /* Your frame is further down. */ })';

/** Does nothing unless a debugger is attached. */
export function pauseAtUserLine(failure: Error): void {
  const { file, line } = callerPlace();
  const filename = file ? url.pathToFileURL(file).href : 'specdox';
  const place = { filename, lineOffset: line - 1 };
  const pause = process.getBuiltinModule('node:vm').runInThisContext(PAUSE, place) as (
    failure: Error,
  ) => void;
  pause(failure);
}
