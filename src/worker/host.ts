// `--no-isolate`: runs many spec files in one process, each as a suite named by its path. The
// command calls `runHere`, or starts this file, after the preload, for each of several processes.
import { oneFileAtATime } from './file-suites.js';
import { follow, type Task, task } from './follow.js';
import { type Emit, emitKey, startRoot } from './internals.js';
import { loadFile } from './load-file.js';
import { inFile } from '../dsl/index.js';
import type { Plan } from '../protocol/index.js';
import { capturePrinting, forbidExit, hideFileSuites } from './share-process.js';

/** What the command lends to a host in its own process. */
interface Command {
  require: (specifier: string) => Promise<unknown>;
  emit: Emit;
  end: (unstarted: number) => void;
}

async function host(
  { files, filter }: Task,
  command?: Command,
  requires: string[] = [],
): Promise<void> {
  /** The file whose turn it is; none once the run is over, when output goes its usual way. */
  let current = files[0];
  let unstarted = 0;
  const root = startRoot();
  const key = emitKey(root);
  const endEvents = root.reporter.end.bind(root.reporter);
  if (command) root.reporter[key] = command.emit;
  root.reporter.end = () => {
    current = undefined;
    if (command) command.end(unstarted);
    else endEvents();
  };
  const emit: Emit = (type, data) => root.reporter[key]?.(type, data);
  const endLines = capturePrinting(emit, () => current);
  process.prependListener('exit', () => (current = undefined));
  hideFileSuites(root, () => current);
  forbidExit();

  let failure: { error: unknown } | undefined;
  try {
    for (const specifier of requires) await command?.require(specifier);
  } catch (error) {
    // Each file fails with it, as it would in a process of its own.
    failure = { error };
  }
  const loadInTurn = async (file: string): Promise<void> => {
    current = file;
    if (failure) throw failure.error;
    filter.enter(file);
    if (filter.bail?.hasFailed()) unstarted++;
    else await inFile(file, () => loadFile(file));
  };
  await oneFileAtATime(root, files, loadInTurn, endLines);
}

export function runHere(plan: Plan, files: string[], command: Command): Promise<void> {
  // As in any spec process. It also makes node:test choose a reporter that says nothing unasked.
  process.env.NODE_TEST_CONTEXT = 'child-v8';
  process.argv.length = 2;
  return host(follow(plan, files), command, plan.requires);
}

if (task) void host(task);
