/** How many units of `currency` one euro buys, or undefined if the provider does not know it. */
export async function rateFor(currency: string): Promise<number | undefined> {
  const response = await fetch(`${process.env.RATES_URL}/${encodeURIComponent(currency)}`, {
    headers: { authorization: `Bearer ${process.env.RATES_KEY}` },
  });
  if (response.status === 404) return undefined;
  if (!response.ok) throw new Error(`The rates provider answered ${response.status}`);
  return (await response.json()) as number;
}
