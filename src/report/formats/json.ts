import { defFormat } from '../define.js';
import { escapeQuoted } from '../text/escape.js';

/** Prints the whole result tree as JSON, on one line. */
export default defFormat('json', { end: (report) => `${escapeQuoted(JSON.stringify(report))}\n` });
