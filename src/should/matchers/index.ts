// Importing a family adds its matchers to the table.
import './classes.js';
import './content.js';
import './effects.js';
import './mocks.js';
import './order.js';
import './throwing.js';

export { countOf } from './size.js';
export { identity } from './values.js';
