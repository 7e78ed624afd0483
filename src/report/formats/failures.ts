import { defFormat } from '../define.js';
import { endingOf } from '../text/ending.js';

/** Prints only the failures and the summary. */
export default defFormat('failures', ({ col }) => ({ end: (report) => endingOf(report, col) }));
