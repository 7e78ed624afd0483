import { project } from '../support/project.js';

/** The first line of a plain node:test fixture. */
export const PLAIN = `import { after, afterEach, before, beforeEach, describe, it, test } from 'node:test'; import assert from 'node:assert'; const sleep = (ms) => new Promise((done) => setTimeout(done, ms));`;

/** The first line of a specdox fixture. */
export const SPECS = `import { afterAll, beforeAll, context, setup, should, specify, teardown, xspecify } from 'specdox'; const sleep = (ms) => new Promise((done) => setTimeout(done, ms));`;

export const flagsFor = (destinations) =>
  Object.entries(destinations).flatMap(([reporter, destination]) => [
    `--test-reporter=${reporter}`,
    `--test-reporter-destination=${destination}`,
  ]);

/**
 * Runs the `.spec.` files among `files`, with the specdox format on stdout. `tree` is the result
 * tree of that run, and each of `formats` is written to a file and given under its name.
 */
export async function report(files, { formats = [], args = [], env, packages } = {}) {
  const folder = project(files, { packages });
  const toFiles = ['json', ...formats].map((name) => [`specdox/${name}`, `out.${name}`]);
  const flags = flagsFor({ specdox: 'stdout', ...Object.fromEntries(toFiles) });
  const specs = Object.keys(files).filter((path) => path.includes('.spec.'));
  const run = await folder.node(['--test', ...flags, ...args, ...specs], { env });
  const texts = ['json', ...formats].map((name) => [name, folder.read(`out.${name}`)]);
  return { ...run, ...Object.fromEntries(texts), tree: JSON.parse(texts[0][1]), folder };
}

/** Makes a value on first use, so that many tests can share one run. */
export function once(make) {
  let made;
  return () => (made ??= make());
}

/** Every spec, context, incident and output below a file or context, in order. */
export const resultsIn = ({ children = [] }) =>
  children.flatMap((child) => [child, ...resultsIn(child)]);

export const ofType = (type, file) => resultsIn(file).filter((result) => result.type === type);

export const statusesIn = (file) =>
  ofType('spec', file).map(({ title, status }) => `${title}: ${status}`);

export const fileIn = (tree, path) => tree.files.find((file) => file.path === path);

/** The numbered failure in a text report whose heading includes `text`, without its indent. */
export function failureIn(stdout, text) {
  const blocks = stdout.split(/^(?=\d+\) |Finished in )/m).filter((block) => /^\d+\) /.test(block));
  const block = blocks.find((each) => each.split('\n', 1)[0].includes(text));
  if (!block) throw new Error(`No failure has "${text}" in its heading:\n${stdout}`);
  const indent = block.indexOf(' ') + 1;
  return block.replace(new RegExp(`^.{${indent}}`, 'gm'), '').trimEnd();
}

export const timeless = (text) => text.replace(/[\d.]+ seconds/g, '0 seconds');
export const count = (text, part) => text.split(part).length - 1;
