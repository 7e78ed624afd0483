// Refuses a `--tag` that no spec has, before anything runs.
import { listUpTo, nearest, sourceOf, syntaxOf, walkSyntax } from '../../base/index.js';
import { specsIn } from '../../report/index.js';
import { discover, type Suite } from '../discover.js';
import { didYouMean, Misuse } from '../exit.js';
import type { Options } from '../options.js';
import { loadOnly } from './list.js';

/** The tags that a file spells out in the options of a call, as in `{ tags: ['slow'] }`. */
function tagsWrittenIn(file: string): string[] {
  const source = sourceOf(file);
  const tags: string[] = [];
  if (!source.includes('tags')) return tags;
  walkSyntax(syntaxOf(file, source).program, (node) => {
    // Only the second of three or more arguments counts, as in `(title, options, body)`. Other objects are data.
    const options = node.type === 'CallExpression' && node.arguments[2] && node.arguments[1];
    if (!options || options.type !== 'ObjectExpression') return;
    for (const each of options.properties) {
      if (each.type !== 'Property' || !('name' in each.key) || each.key.name !== 'tags') continue;
      for (const tag of each.value.type === 'ArrayExpression' ? each.value.elements : [])
        if (tag?.type === 'Literal') tags.push(String(tag.value));
    }
  });
  return tags;
}

const nameIn = (wanted: string): string => wanted.replace(/^!/, '').toLowerCase();

/** Collects the tags of `suite`, stopping once all `wanted` are found. Undefined if a file fails to load. */
async function tagsIn(suite: Suite, options: Options, wanted: string[], mayLoad: boolean) {
  const tags = new Set<string>();
  const isEnough = (): boolean => wanted.every((each) => tags.has(nameIn(each)));
  for (const file of suite.files) {
    for (const tag of tagsWrittenIn(file)) tags.add(tag.toLowerCase());
    if (isEnough()) return tags;
  }
  if (!mayLoad) return tags;
  // A tag may be computed, or written in a helper. Only loading the files finds such tags.
  const everything = { tags: [], names: [], contexts: [], lines: {} };
  const report = await loadOnly(options, suite, suite.specFiles, everything);
  for (const tag of specsIn(report).flatMap((spec) => spec.tags)) tags.add(tag.toLowerCase());
  // The run itself will report the file that does not load.
  return report.ok ? tags : undefined;
}

export async function checkTags(options: Options, suite: Suite): Promise<void> {
  let wanted = options.tags;
  let whole = suite;
  if (options.paths.length + options.projectNames.length > 0) {
    // Excluding a tag that the chosen files lack is allowed, unless the name looks mistyped.
    const written = (await tagsIn(suite, options, wanted, false)) ?? new Set<string>();
    wanted = wanted.filter(
      (each) =>
        !written.has(nameIn(each)) && (!each.startsWith('!') || nearest(nameIn(each), written)),
    );
    if (wanted.length === 0) return;
    whole = await discover({ ...options, all: true, projectNames: [] });
  }
  const tags = await tagsIn(whole, options, wanted, true);
  const unknown = tags && wanted.find((each) => !tags.has(nameIn(each)));
  if (unknown === undefined) return;
  const names = [...(tags ?? [])].sort();
  const hint =
    didYouMean(nameIn(unknown), names) ||
    (names.length > 0
      ? ` The tags are ${listUpTo(20, names)}.`
      : " Give a spec or context one with the option { tags: ['slow'] }.");
  throw new Misuse(`--tag: no spec has the tag ${unknown.replace(/^!/, '')}.${hint}`);
}
