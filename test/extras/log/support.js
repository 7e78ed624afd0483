import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SaxesParser } from 'saxes';
import { openLog } from 'specdox/log';
import { project } from '../../support/project.js';

const { folder } = project({}, { linked: false });
let paths = 0;
export const newPath = () => join(folder, `${paths++}.xml`);

/** Undoes the log's own escapes, as its manual says to. */
const decode = (text) =>
  text.replace(/\\u([\da-f]{4})/g, (_, code) => String.fromCharCode(parseInt(code, 16)));

/** The root element, read by a strict parser. A comment is a child with the tag `#comment`. */
export function parse(xml) {
  const open = [{ children: [], text: '' }];
  const add = (node) => open.at(-1).children.push(node);
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    const decoded = Object.entries(attributes).map(([key, value]) => [key, decode(value)]);
    const node = { tag: name, attributes: Object.fromEntries(decoded), children: [], text: '' };
    add(node);
    open.push(node);
  });
  parser.on('closetag', () => {
    const node = open.pop();
    node.text = decode(node.text);
  });
  for (const kind of ['text', 'cdata']) parser.on(kind, (text) => (open.at(-1).text += text));
  parser.on('comment', (text) => {
    add({ tag: '#comment', attributes: {}, children: [], text: decode(text.slice(1, -1)) });
  });
  parser.write(xml).close();
  return open[0].children[0];
}

export const read = (path) =>
  parse(new TextDecoder('utf-8', { fatal: true }).decode(readFileSync(path)));

export const all = (node, tag) =>
  node.children.flatMap((child) => [...(child.tag === tag ? [child] : []), ...all(child, tag)]);

export const textsOf = (node, tag) => all(node, tag).map(({ text }) => text);

/** The children in short: `a(one b(two))` for sections a and b with the comments one and two. */
export const outline = ({ children }) =>
  children
    .map((child) => {
      if (child.tag === '#comment') return child.text;
      const { name, id } = child.attributes;
      return child.tag === 'section' ? `${name}(${outline(child)})` : (id ?? child.tag);
    })
    .join(' ');

/** Logs `body`, and gives the parsed file with what openLog returned or threw. */
export async function logged(body, options) {
  const path = newPath();
  const ending = {};
  try {
    ending.result = await openLog(path, options, body);
  } catch (error) {
    ending.error = error;
  }
  return { ...ending, root: read(path), xml: readFileSync(path, 'utf8') };
}

export const tick = () => new Promise((resolve) => setImmediate(resolve));

export const PRELUDE = `import { openLog, DURATION, RESCUE } from 'specdox/log'; const tick = () => new Promise((resolve) => setImmediate(resolve));`;

/** Runs a plain program that writes log.xml. */
export async function runProgram(source, flags = []) {
  const place = project({ 'main.js': `${PRELUDE}\n${source}` });
  const run = await place.node([...flags, 'main.js']);
  return { ...run, path: join(place.folder, 'log.xml'), place };
}
