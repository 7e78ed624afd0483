// The private members of Node's timers and pipes.
import { timers } from '../../base/index.js';
import { privateMembers } from '../private-parts.js';

interface Timer {
  _repeat: number | null;
  _destroyed: boolean;
}

const asTimer = privateMembers<Timer>('Timeout', {
  _repeat: ['any', 'to tell an interval from a timer that fires once'],
  _destroyed: ['boolean', 'to tell whether a timer is still due'],
});

export function checkTimers(): void {
  const sample = timers.setTimeout(() => undefined);
  asTimer(sample);
  timers.clearTimeout(sample);
}

export const isInterval = (timer: object): boolean => Boolean(asTimer(timer)._repeat);

/** Whether an async resource is a timer that has fired for the last time, or was cleared. */
export const isSpentTimer = (resource: object): boolean => (resource as Timer)._destroyed;

/** Importing node:process opens stdin, but stdin keeps the process alive only once it is read. */
export function isUnreadStdin(resource: object): boolean {
  // On a Node without these members stdin counts as open, which only prevents reusing the process.
  const { fd, reading } = resource as { fd?: number; reading?: boolean };
  return fd === 0 && !reading;
}

type OnWritten = (error?: Error | null) => void;

const asSocket = privateMembers<{
  _handle: unknown;
  _writeGeneric: (isList: false, text: string, encoding: 'utf8', done: OnWritten) => void;
}>('Socket', {
  _handle: ['object', 'to send results at once'],
  _writeGeneric: ['function', 'to send results past fakes and stubs'],
});

const asPipe = privateMembers<{ setBlocking(on: true): void }>('Pipe', {
  setBlocking: ['function', 'to send results at once'],
});

/**
 * Returns a function that writes to a pipe synchronously. The usual ways fail under mocks: `write` waits for
 * `process.nextTick`, `_write` uses a prototype method that specs stub, and mock-fs takes over `fs.writeSync`.
 */
export function blockingWriter(fd: number, onWritten: OnWritten): (text: string) => void {
  const { Socket } = process.getBuiltinModule('node:net');
  const socket = asSocket(new Socket({ fd, readable: false }).unref());
  asPipe(socket._handle).setBlocking(true);
  const write = socket._writeGeneric.bind(socket, false);
  return (text) => {
    write(text, 'utf8', onWritten);
  };
}
