import { expectTypeOf } from 'expect-type';
import { fn, hoisted, mockModule } from 'specdox/mock';

expectTypeOf(hoisted(() => 1)).toEqualTypeOf<number>();

void mockModule('a-function', () => () => 1);
void mockModule('node:os', async (importOriginal) => ({ ...(await importOriginal()), EOL: 1 }));
void mockModule(import('node:os'), async (importOriginal) => {
  expectTypeOf((await importOriginal()).EOL).toEqualTypeOf<string>();
  return { hostname: fn(() => 'test') };
});
// @ts-expect-error -- the export is a function
void mockModule(import('node:os'), () => ({ hostname: 1 }));
