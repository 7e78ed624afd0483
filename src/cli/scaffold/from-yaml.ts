import { isMap, isNode, isScalar, isSeq, LineCounter, parseAllDocuments } from 'yaml';
import type { Node, Pair } from 'yaml';
import { DEEPEST, type Item, type Refuse, TOO_DEEP } from './outline.js';

const QUOTE_IT = 'If it is part of a title, put the title in quotes.';

export function fromYaml(text: string, refuse: Refuse): Item[] {
  const lineCounter = new LineCounter();
  const lineAt = (offset = 0): number => lineCounter.linePos(offset).line;
  const refuseAt = (node: Node, reason: string): never => refuse(lineAt(node.range?.[0]), reason);
  const isBlank = (node: unknown): boolean =>
    !isNode(node) || (isScalar(node) && node.type === 'PLAIN' && node.value === '' && !node.tag);

  /** Refuses whatever YAML would silently drop from a title. */
  function titleOf(node: Node): string {
    if (!isScalar(node) || node.tag || node.anchor) {
      return refuseAt(node, `YAML gives a meaning to a leading * & ! [ or {. ${QUOTE_IT}`);
    }
    const end = node.range?.[1] ?? 0;
    if (node.type === 'PLAIN' && /^ #[^\s#]/.test(text.slice(end, end + 3))) {
      refuseAt(node, `YAML reads # as the start of a comment. ${QUOTE_IT}`);
    }
    return String(node.value).trim() || refuseAt(node, 'a title cannot be empty.');
  }

  function itemOf({ key, value }: Pair, map: Node, depth: number): Item {
    const title = isNode(key) ? titleOf(key) : refuseAt(map, 'a title cannot be empty.');
    if (isBlank(value)) return { title };
    if (isScalar(value)) {
      const advice = 'Put one title in quotes, or list the specs of a context below it.';
      refuseAt(value, `'${title}: ${String(value.value)}' can be read in two ways. ${advice}`);
    }
    return { title, items: itemsOf(value, depth + 1) };
  }

  function itemsOf(node: unknown, depth: number): Item[] {
    if (!isNode(node) || isBlank(node)) return [];
    if (depth > DEEPEST) refuseAt(node, TOO_DEEP);
    if (isMap(node)) return node.items.map((pair) => itemOf(pair, node, depth));
    if (!isSeq(node)) return [{ title: titleOf(node) }];
    return node.items.flatMap((item) =>
      isSeq(item) ? [{ title: titleOf(item) }] : itemsOf(item, depth),
    );
  }

  // The failsafe schema has only strings, so 404 and yes stay as they were typed.
  const options = { schema: 'failsafe', uniqueKeys: false, prettyErrors: false, lineCounter };
  return parseAllDocuments(text, options).flatMap(({ errors: [error], contents }) => {
    if (error) refuse(lineAt(error.pos[0]), `this is not valid YAML. ${error.message}.`);
    if (isScalar(contents) && !isBlank(contents)) {
      refuseAt(contents, 'an outline is a list of titles, or contexts that end in a colon.');
    }
    return itemsOf(contents, 0);
  });
}
