// `--list`. The workers load the files as for a run, but skip every test and hook.
import { announceNoFile, type Plan } from '../../protocol/index.js';
import { listAsJson, listAsText, listErrors, LiveReport, type Report } from '../../report/index.js';
import type { SpecFile, Suite } from '../discover.js';
import { Misuse } from '../exit.js';
import type { Options } from '../options.js';
import { openOutputs } from '../outputs.js';
import { EventOrder } from './event-order.js';
import { entriesFor, prepare, type Prepared } from './launch.js';
import { Pool } from './pool.js';

/** Loads the files without running specs, and returns the report. `changes` override each project's plan. */
export async function loadOnly(
  { jobs = process.getBuiltinModule('node:os').availableParallelism() }: Options,
  suite: Suite,
  files: SpecFile[],
  changes: Partial<Plan> = {},
): Promise<Report> {
  const prepared = new Map<Options, Prepared>();
  for (const project of new Set(files.map((each) => each.project))) {
    const own = await prepare(project, suite);
    const plan = { ...own.plan, list: true, bail: false, forceExit: true, ...changes };
    prepared.set(project, { ...own, plan });
  }
  const entries = entriesFor(files, prepared);
  announceNoFile();
  const { exitCode } = process;
  let report: Report | undefined;
  const live = new LiveReport({ end: (whole) => void (report = whole) }, undefined);
  const order = new EventOrder((event) => live.take(event));
  await new Pool({ entries, jobs, isDebugging: false }, order).run();
  order.sumUp([], {});
  live.end();
  process.exitCode = exitCode;
  return report as Report;
}

/** `ifEmpty` is thrown if the files load and no spec is chosen. */
export async function printList(
  options: Options,
  suite: Suite,
  files: SpecFile[],
  ifEmpty: Misuse | undefined,
): Promise<void> {
  const other = options.formats.find(({ name }) => !/^(specdox\/)?(specdox|json)$/.test(name));
  if (other) throw new Misuse(`--list prints text, or JSON with -f json, but not ${other.name}.`);
  const outputs = await openOutputs(options.formats);
  const report = await loadOnly(options, suite, files);
  if (ifEmpty && report.ok && report.totals.specifications === 0) throw ifEmpty;
  for (const { specifier, write, close } of outputs) {
    write(specifier === 'specdox' ? listAsText(report) : listAsJson(report));
    await close();
  }
  process.stderr.write(listErrors(report));
  if (!report.ok) process.exitCode = 1;
}
