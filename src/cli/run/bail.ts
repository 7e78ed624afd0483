// After a failure the spec processes skip what is left of their files, and so finish their
// teardowns. The runner, which cannot be told to start no more files, is ignored from then on.
import type { ChildProcess } from 'node:child_process';
import type { EventEmitter } from 'node:events';
import type { EventData } from '../../report/index.js';
import { fs } from '../builtins.js';
import type { Job } from './job.js';

interface Bail extends Pick<Job, 'emit' | 'end'> {
  listenTo: (runner: EventEmitter) => void;
  admit: (child: ChildProcess) => void;
}

export function bailOut(job: Job, marker: string): Bail {
  const unstarted = new Set(job.files);
  const running = new Set<string>();
  let hasBailed = false;
  const end = (): void => {
    job.end(unstarted.size);
  };
  const endIfQuiet = (): void => {
    // A file's last results follow the news that it has ended.
    if (hasBailed && running.size === 0) setImmediate(end);
  };

  return {
    listenTo(runner) {
      // These two are heard as they happen: the first just before the file's process starts.
      runner.on('test:dequeue', ({ name }: EventData) => {
        if (!unstarted.has(name)) return;
        hasBailed ||= fs.existsSync(marker);
        if (!hasBailed && unstarted.delete(name)) running.add(name);
        endIfQuiet();
      });
      runner.on('test:complete', ({ name, details }: EventData) => {
        // A file that did not load, or was killed, could not say that it failed.
        if (running.delete(name) && details?.error) fs.writeFileSync(marker, '');
        endIfQuiet();
      });
    },
    admit(child) {
      if (hasBailed) child.once('spawn', () => child.kill('SIGKILL'));
    },
    emit(event) {
      const isGivenUp =
        hasBailed && event.type !== 'test:enqueue' && unstarted.has(event.data.name);
      if (!isGivenUp) job.emit(event);
    },
    end,
  };
}
