import { defFormat } from '../define.js';
import { pageOf } from '../html/page.js';

/** Prints the run as one web page that needs no other file. */
export default defFormat('html', { end: pageOf });
