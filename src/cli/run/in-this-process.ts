import type { RunnerEvent } from '../../report/index.js';
import { importFromProject } from '../import-from-project.js';
import { HOST, type Job } from './job.js';

interface Host {
  runHere(plan: Job['plan'], files: string[], command: object): Promise<void>;
}

/** `--no-isolate` at its fastest: no process starts, and no event is serialised. */
export async function runInThisProcess({ files, plan, emit, end }: Job): Promise<void> {
  // As in any spec process: specdox/mocha looks here for the modules that export root hooks.
  process.execArgv.push(...plan.requires.map((specifier) => `--import=${specifier}`));
  const host = (await import(HOST.href)) as Host;
  await host.runHere(plan, files, {
    require: importFromProject,
    emit: (type: string, data: RunnerEvent['data']) => {
      emit({ type, data });
    },
    end,
  });
}
