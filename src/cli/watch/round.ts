export { isRound, joinRound } from '../select/round.js';
