export { type Col, createCol } from './public.js';
export { chooseColour, wantsColour } from './formats.js';
