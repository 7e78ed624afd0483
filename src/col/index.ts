export { type Col, createCol } from './public.js';
export { chooseColour, wantsColour } from './enabled.js';
