import { rateFor } from './rates.js';

export interface Quote {
  currency: string;
  cents: number;
  fee: number;
}

export async function quote(euroCents: number, currency: string): Promise<Quote> {
  if (!Number.isInteger(euroCents) || euroCents <= 0) {
    throw new RangeError('The amount must be a positive number of cents');
  }
  const rate = await rateFor(currency);
  if (rate === undefined) throw new RangeError(`There is no currency ${currency}`);
  const cents = Math.round(euroCents * rate);
  return { currency, cents, fee: Math.ceil((cents * Number(process.env.FEE_PERCENT)) / 100) };
}
