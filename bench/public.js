// Runs projects that use vitest or jest with their own runner and with specdox, and prints what each
// counted, and their times and peak memory. Clone the projects and install their packages first:
//
//   node bench/public.js [--pairs 3] ../swr ../redux '../h3 --exclude test/proxy.test.ts'
//
// Words after a folder go to both commands. The first run of each only counts and warms the caches.
// It needs `sh` and `ps`. The exit code is 1 if any counts differ.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { parseArgs, promisify } from 'node:util';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    pairs: { type: 'string', default: '3' },
    specdox: { type: 'string', default: fileURLToPath(new URL('../dist/cli.js', import.meta.url)) },
  },
});
const pairs = Number(values.pairs);
if (positionals.length === 0 || !Number.isInteger(pairs) || pairs < 1) {
  console.error('Usage: node bench/public.js [--pairs N] [--specdox CLI] "FOLDER [ARGUMENTS]" ...');
  process.exit(2);
}

const scratch = mkdtempSync(join(tmpdir(), 'specdox-public-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));

const RUNNERS = {
  vitest: { command: ['vitest/vitest.mjs', 'run'], json: '--reporter=json' },
  jest: { command: ['jest/bin/jest.js'], json: '--json' },
};

function runnerIn(folder) {
  const { dependencies, devDependencies } = readJson(join(folder, 'package.json'));
  const name = Object.keys(RUNNERS).find((one) => one in { ...dependencies, ...devDependencies });
  if (!name) throw new Error(`${folder} depends on neither vitest nor jest.`);
  const [script, ...args] = RUNNERS[name].command;
  const file = join(folder, 'node_modules', script);
  if (!existsSync(file)) throw new Error(`${file} is missing: install the project's packages.`);
  return { name, command: [file, ...args] };
}

/** The resident memory of a process and all below it, in megabytes. */
async function memoryBelow(pid) {
  const { stdout } = await promisify(execFile)('ps', ['-A', '-o', 'pid=,ppid=,rss=']);
  const rows = stdout.split('\n').map((line) => line.trim().split(/\s+/).map(Number));
  const below = (parent) =>
    rows.reduce((sum, [id, above, size]) => sum + (above === parent ? size + below(id) : 0), 0);
  return below(pid) / 1024;
}

async function measure(cwd, args) {
  const began = performance.now();
  const script = '"$@" >/dev/null 2>&1 </dev/null; times';
  const shell = spawn('sh', ['-c', script, 'sh', process.execPath, ...args], { cwd });
  let [printed, seconds, memory] = ['', undefined, 0];
  shell.stdout.on('data', (text) => (printed += text));
  void once(shell, 'close').then(() => (seconds = (performance.now() - began) / 1000));
  while (seconds === undefined) {
    memory = Math.max(memory, await memoryBelow(shell.pid));
    await sleep(200);
  }
  const times = [...printed.matchAll(/(\d+)m([\d.]+)s/g)];
  const cpu = times.reduce((sum, [, minutes, rest]) => sum + 60 * minutes + Number(rest), 0);
  return { seconds, cpu, memory };
}

/** Passed, failed, skipped and to-do, from the JSON report of jest or vitest. */
function theirCounts(file) {
  const report = readJson(file);
  return ['Passed', 'Failed', 'Pending', 'Todo'].map((kind) => report[`num${kind}Tests`]).join('/');
}

function ourCounts(file) {
  const { specifications, passed, disabled, pending, notRun } = readJson(file).totals;
  const failed = specifications - passed - disabled - pending - notRun;
  return [passed, failed, disabled + notRun, pending].join('/');
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)];
const geometricMean = (numbers) =>
  Math.exp(numbers.reduce((sum, number) => sum + Math.log(number), 0) / numbers.length);

async function compare(given, index) {
  const [path, ...args] = given.split(/ +/);
  const folder = resolve(path);
  const { name, command } = runnerIn(folder);
  const theirs = [...command, ...args];
  const ours = [resolve(values.specdox), `--${name}`, ...args];

  const [theirFile, ourFile] = ['theirs', 'ours'].map((who) => join(scratch, `${index}-${who}`));
  await measure(folder, [...theirs, RUNNERS[name].json, `--outputFile=${theirFile}`]);
  await measure(folder, [...ours, `--format=json=${ourFile}`]);
  const counts = [theirCounts(theirFile), existsSync(ourFile) ? ourCounts(ourFile) : 'no report'];
  if (counts[0] !== counts[1]) process.exitCode = 1;

  const runs = [];
  while (runs.length < pairs)
    runs.push([await measure(folder, theirs), await measure(folder, ours)]);
  const both = (key, digits) =>
    [0, 1].map((side) => median(runs.map((pair) => pair[side][key])).toFixed(digits)).join(', ');
  const ratio = median(runs.map(([their, our]) => our.seconds / their.seconds));
  const figures = [both('seconds', 1), ratio.toFixed(2), both('cpu', 1), both('memory', 0)];
  console.log(`| ${[basename(folder), name, counts.join(', '), ...figures].join(' | ')} |`);
  return { name, ratio };
}

console.log(`Each cell has the project's runner, then specdox. Medians of ${pairs} paired runs.\n`);
console.log(
  '| project | runner | passed/failed/skipped/to-do | seconds | ratio | CPU seconds | MB |',
);
console.log('|---|---|---|---|---|---|---|');
const results = [];
for (const [index, given] of positionals.entries()) results.push(await compare(given, index));
console.log();
for (const runner of Object.keys(RUNNERS)) {
  const ratios = results.filter(({ name }) => name === runner).map(({ ratio }) => ratio);
  if (ratios.length === 0) continue;
  console.log(`Geometric mean: ${geometricMean(ratios).toFixed(2)} of ${runner}'s time.`);
}
