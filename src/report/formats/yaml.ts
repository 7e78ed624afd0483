import { stringify } from 'yaml';
import { defFormat } from '../define.js';
import { escapeQuoted } from '../text/escape.js';

/** Each string is in double quotes and on one line, so that no line starts with a user's text. */
const STYLE = {
  aliasDuplicateObjects: false,
  defaultKeyType: 'PLAIN',
  defaultStringType: 'QUOTE_DOUBLE',
  doubleQuotedAsJSON: true,
  lineWidth: 0,
} as const;

/** Prints the whole result tree as a YAML document. */
export default defFormat('yaml', {
  end: (report) => `---\n${escapeQuoted(stringify(report, STYLE))}`,
});
