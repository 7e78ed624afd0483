// What specdox/inline loads in production, without the chain.
export { fuzz, oneOf, range } from './fuzz.js';
