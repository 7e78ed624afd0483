// The frame of the user's failing line. Its variables can be read only while the program is paused,
// and a session in the same process is told of a pause at once, from inside the pausing statement.
import type { Debugger, Runtime } from 'node:inspector';
import { show } from '../show.js';
import { counted } from '../show/text.js';
import { inspector, type Inspector } from './session.js';

const MAX_VARIABLES = 20;
const OWN_FOLDER = new URL('.', import.meta.url).href;

interface UserFrame {
  url: string;
  location: Debugger.Location;
  variables: [name: string, value: unknown][];
}

const isUsers = (url = ''): boolean =>
  url !== '' && !url.startsWith('node:') && !url.startsWith(OWN_FOLDER);

/** Innermost first, without the module's own, which are mostly imports. */
function variablesIn(
  engine: Inspector,
  { scopeChain }: Debugger.CallFrame,
): UserFrame['variables'] {
  const byName = new Map<string, Runtime.PropertyDescriptor>();
  for (const { type, object } of scopeChain) {
    if (['module', 'script', 'global', 'with'].includes(type)) continue;
    for (const variable of engine.propertiesOf(object).result) {
      if (!byName.has(variable.name)) byName.set(variable.name, variable);
    }
  }
  return engine.fetch([...byName.values()]);
}

function userFrame(): UserFrame | undefined {
  const engine = inspector();
  if (!engine) return undefined;
  const urls = new Map<string, string>();
  let found: UserFrame | undefined;
  engine.session
    .on('Debugger.scriptParsed', ({ params }) => urls.set(params.scriptId, params.url))
    .on('Debugger.paused', ({ params }) => {
      const frame = params.callFrames.find(({ location }) => isUsers(urls.get(location.scriptId)));
      if (frame) {
        const { location } = frame;
        found = {
          url: urls.get(location.scriptId) ?? '',
          location,
          variables: variablesIn(engine, frame),
        };
      }
      engine.post('Debugger.resume');
    });
  engine.briefly(() => {
    engine.post('Debugger.enable');
    // eslint-disable-next-line no-debugger
    debugger;
    engine.post('Debugger.disable');
  });
  engine.session.removeAllListeners();
  return found;
}

export function userVariables(): [name: string, value: string][] | undefined {
  const variables = userFrame()?.variables;
  if (!variables) return undefined;
  const shown = variables
    .slice(0, MAX_VARIABLES)
    .map(([name, value]): [string, string] => [name, show(value)]);
  const rest = variables.length - shown.length;
  return rest > 0 ? [...shown, ['...', counted(rest, 'variable')]] : shown;
}

export function pauseAtUserLine(failure: Error): void {
  if (!process.getBuiltinModule('node:inspector').url()) return;
  // eslint-disable-next-line no-debugger
  if (failure) debugger;
}
