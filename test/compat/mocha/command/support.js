import assert from 'node:assert/strict';
import { existsSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { countsOf, reportOf } from '../support.js';
import { checkout, project } from '../../../support/project.js';

const MOCHA = join(checkout, 'node_modules/mocha-11');

/** A CommonJS project. In its scripts, `log(text)` adds a word to the log. */
export function mochaProject(files, { manifest = {}, packages, hasMocha = false } = {}) {
  const append = "void process.getBuiltinModule('node:fs').appendFileSync('log', `${word} `)";
  const scripts = Object.entries(files).map(([name, text]) => [
    name,
    /\blog\(/.test(text) ? `${text}\nfunction log(word) { ${append}; }` : text,
  ]);
  const made = project(
    { 'package.json': JSON.stringify(manifest), ...Object.fromEntries(scripts) },
    { packages },
  );
  if (hasMocha) symlinkSync(MOCHA, join(made.folder, 'node_modules/mocha'), 'junction');
  return made;
}

/** A file with one test, which logs `name`. */
export const logging = (name) =>
  `describe('${name}', () => { it('runs', () => log('${name}')); });`;

function takeLog({ folder, read }) {
  const log = existsSync(join(folder, 'log')) ? read('log').trim() : '';
  rmSync(join(folder, 'log'), { force: true });
  return log;
}

/** `counts` are what mocha calls passing, failing and pending. */
export async function underSpecdox(made, args = ['--mocha'], options = undefined) {
  const run = await made.specdox(['--format', 'json', ...args], options);
  const report = reportOf(run);
  const counts = countsOf([...report.files, ...report.incidents]);
  return { counts, log: takeLog(made), stderr: run.stderr, report };
}

/** Asserts that mocha and `specdox --mocha` both give the `counts` and the `log`. */
export async function assertAsMocha(made, args, expected, options) {
  const json = ['--reporter', 'json', '--reporter-option', 'output=mocha.json'];
  const { stderr } = await made.node([join(MOCHA, 'bin/mocha.js'), ...json, ...args], options);
  assert.ok(existsSync(join(made.folder, 'mocha.json')), stderr);
  const { passes, failures, pending } = JSON.parse(made.read('mocha.json')).stats;
  assert.deepEqual({ counts: [passes, failures, pending], log: takeLog(made) }, expected, 'mocha');

  const ours = await underSpecdox(made, ['--mocha', ...args], options);
  assert.deepEqual({ counts: ours.counts, log: ours.log }, expected);
  return ours;
}
