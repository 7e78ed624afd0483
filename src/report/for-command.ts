// What the command needs of other folders, since it may import only this one.
export { wantsColour } from '../col/enabled.js';
export { nearest, skipTheFile, wasNodeGiven } from '../should/boundary/index.js';
export type { Loaded, Plan } from '../should/boundary/index.js';
