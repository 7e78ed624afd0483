import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { checkout, start } from '../support/project.js';

const HEADER =
  "import { afterAll, beforeAll, context, setup, should, specify, teardown } from 'specdox';";

/** A spec file. The import shares its first line, so that lines count from the text given. */
export const specFile = (body) => HEADER + body;

export const passing = (title) =>
  specFile(`specify(${JSON.stringify(title)}, () => { should(1).equal(1); });`);

/** The three ways in which the command can lay files out over processes. */
export const LAYOUTS = [[], ['--no-isolate'], ['--no-isolate', '-j', '2']];

export const withoutTimes = (text) =>
  text.replace(/[\d.]+ seconds/g, '0 seconds').replace(/"duration":[\d.]+/g, '"duration":0');

/** Each spec of a JSON report as `contexts title: status`. */
export function specsOf(json) {
  const within = (parent, titles) =>
    parent.children.flatMap((child) => {
      if (child.type === 'context') return within(child, [...titles, child.title]);
      return child.type === 'spec' ? `${[...titles, child.title].join(' ')}: ${child.status}` : [];
    });
  return JSON.parse(json).files.flatMap((file) => within(file, []));
}

/** The lines that the specs of a JSON report printed. */
export function printedIn(json) {
  const within = ({ children = [], text }) =>
    text?.trimEnd().split('\n') ?? children.flatMap(within);
  return JSON.parse(json).files.flatMap(within);
}

export const filesOf = (json) => JSON.parse(json).files.map(({ path }) => path);

/** Starts the command. `printed` is all that it has written so far. */
export function launch({ folder }, args, options) {
  const command = join(checkout, 'dist/cli.js');
  const run = start(process.execPath, [command, ...args], { cwd: folder, ...options });
  const running = { ...run, printed: '' };
  for (const stream of [run.child.stdout, run.child.stderr]) {
    stream.on('data', (text) => (running.printed += text));
  }
  return running;
}

export async function until(condition, explain = () => String(condition)) {
  for (let tries = 0; !condition(); tries++) {
    if (tries > 1500) throw new Error(`Gave up waiting: ${explain()}`);
    await sleep(20);
  }
}

/** A process that has ended, and that no parent has collected, still takes a signal. */
export function isAlive(pid) {
  const { stdout } = spawnSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' });
  return /^\s*[^Z\s]/.test(stdout);
}
