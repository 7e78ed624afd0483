export { type Col, createCol } from './public.js';
export { wantsColour } from './enabled.js';
