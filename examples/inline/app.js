// A program that uses money.js runs none of its specs: node examples/inline/app.js
import { Purse, format, split } from './money.js';

const purse = new Purse().add(50, 20, 20, 10);
console.log(split(purse.total, 3).map(format).join(' + '));
