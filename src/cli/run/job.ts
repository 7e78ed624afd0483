import type { Plan } from '../../protocol/index.js';
import type { RunnerEvent } from '../../report/index.js';

/** What there is to run, in whichever process. */
export interface Job {
  files: string[];
  plan: Plan;
  emit: (event: RunnerEvent) => void;
  /** The last event has been sent. `unstarted` counts the files that `--bail` gave up. */
  end: (unstarted?: number) => void;
}

/** The build puts the programs for spec processes beside the command. */
export const HOST = new URL('host.js', import.meta.url);
export const PRELOAD = new URL('preload.js', import.meta.url);
