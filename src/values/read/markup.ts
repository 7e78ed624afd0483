// A DOM node as markup. Its `outerHTML` will not do: that keeps the order of attributes, and leaves
// out shadow roots and what the user has typed or ticked.

export interface DomNode {
  nodeType: number;
  nodeName: string;
  nodeValue: string | null;
  childNodes?: ArrayLike<DomNode>;
  localName?: string;
  attributes?: ArrayLike<{ name: string; value: string }>;
  shadowRoot?: DomNode | null;
  content?: DomNode;
}

interface Control {
  type: string;
  value: string;
  defaultValue: string;
  checked: boolean;
  options: ArrayLike<Control & { selected: boolean }>;
  hasAttribute(name: string): boolean;
}

/** An element with children, or a piece of text or markup that has none. */
type Part = { open: string; children: Part[]; close: string } | { text: string } | string;

const [ELEMENT, ATTRIBUTE, TEXT, CDATA, INSTRUCTION, COMMENT, DOCTYPE] = [1, 2, 3, 4, 7, 8, 10];
const VOID = /^(area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '"': '&quot;' };

const escaped = (text: string, special = /[&<]/g): string =>
  text.replace(special, (character) => ENTITIES[character] ?? '');
const attribute = (name: string, value: string): string => `${name}="${escaped(value, /[&"]/g)}"`;

/** What a form control holds, where its markup says otherwise. Written as `.value="typed"`. */
function liveState(name: string, control: Control): string[] {
  if (name === 'select') {
    const options = Array.from(control.options);
    const marked = options.filter((option) => option.hasAttribute('selected'));
    const initial = marked.length > 0 || control.hasAttribute('multiple') ? marked : [options[0]];
    if (options.every((option) => option.selected === initial.includes(option))) return [];
    const values = options.filter(({ selected }) => selected).map(({ value }) => value);
    return [attribute('.value', values.join(', '))];
  }
  if (name !== 'input' && name !== 'textarea') return [];
  if (control.type === 'checkbox' || control.type === 'radio') {
    const isInitial = control.checked === control.hasAttribute('checked');
    return isInitial ? [] : [attribute('.checked', String(control.checked))];
  }
  return control.value === control.defaultValue ? [] : [attribute('.value', control.value)];
}

function childrenOf(node: DomNode): Part[] {
  const parts: Part[] = [];
  for (const part of Array.from(node.childNodes ?? []).flatMap(partsOf)) {
    const last = parts.at(-1);
    // Markup cannot tell one text node from two that adjoin.
    if (!isText(part)) parts.push(part);
    else if (last && isText(last)) last.text += part.text;
    else if (part.text !== '') parts.push(part);
  }
  return parts;
}

const isText = (part: Part): part is { text: string } => typeof part === 'object' && 'text' in part;

function elementOf(node: DomNode): Part {
  const { localName = node.nodeName, nodeName, shadowRoot } = node;
  const name = nodeName.includes(':') ? nodeName : localName;
  const attributes = Array.from(node.attributes ?? [], ({ name, value }) => attribute(name, value));
  const isHtml = 'hidden' in node;
  const state = isHtml ? liveState(name, node as unknown as Control) : [];
  const open = `<${[name, ...attributes.sort(), ...state].join(' ')}>`;
  const children = childrenOf((name === 'template' && node.content) || node);
  if (shadowRoot) {
    const inner = childrenOf(shadowRoot);
    children.unshift({ open: '<#shadow-root>', children: inner, close: '</#shadow-root>' });
  }
  if (children.length > 0) return { open, children, close: `</${name}>` };
  return isHtml && VOID.test(name) ? open : `${open}</${name}>`;
}

function partsOf(node: DomNode): Part[] {
  const { nodeType, nodeName } = node;
  if (nodeType === ELEMENT) return [elementOf(node)];
  const value = node.nodeValue ?? '';
  if (nodeType === TEXT || nodeType === CDATA) return [{ text: escaped(value) }];
  if (nodeType === COMMENT) return [`<!--${value}-->`];
  if (nodeType === INSTRUCTION) return [`<?${nodeName} ${value}?>`];
  if (nodeType === DOCTYPE) return [`<!DOCTYPE ${nodeName}>`];
  if (nodeType !== ATTRIBUTE) return childrenOf(node);
  const { name, value: held } = node as unknown as { name: string; value: string };
  return [attribute(name, held)];
}

function flat(part: Part): string {
  if (typeof part === 'string') return part;
  return isText(part) ? part.text : part.open + part.children.map(flat).join('') + part.close;
}

function* indented(part: Part, indent: string): Iterable<string> {
  if (typeof part === 'string') yield indent + part;
  else if (isText(part)) {
    // Quotes show the white space that the layout would hide.
    yield indent + (/^[\s"]|\s$|\n/.test(part.text) ? JSON.stringify(part.text) : part.text);
  } else if (part.children.every((child) => isText(child) && !child.text.includes('\n'))) {
    yield indent + flat(part);
  } else {
    yield indent + part.open;
    for (const child of part.children) yield* indented(child, `${indent}  `);
    yield indent + part.close;
  }
}

export const markupOf = (node: DomNode): string => partsOf(node).map(flat).join('');

/** The markup with a line for each child. */
export const markupLinesOf = (node: DomNode): string[] =>
  partsOf(node).flatMap((part) => [...indented(part, '')]);
