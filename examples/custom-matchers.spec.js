import { CustomShould, a, context, defMatcher, should, specify } from 'specdox';

// A body that answers with a boolean.
const inRange = defMatcher('inRange', (given, matcher, [low, high]) => {
  const isExclusive = matcher.msgs.some(({ name }) => name === 'exclusive');
  matcher.positiveMsg = `expected ${given} to be in ${low}..${high}`;
  matcher.negativeMsg = `expected ${given} not to be in ${low}..${high}`;
  return isExclusive ? low < given && given < high : low <= given && given <= high;
});

// A body that makes checks, in named steps.
defMatcher('colour', (given, matcher) => {
  for (const channel of ['red', 'green', 'blue']) {
    matcher.part(channel, () => should(given[channel]).be(inRange(0, 255)));
  }
});

// The class form.
class MultipleOf extends CustomShould {
  matches(given) {
    return given % this.object === 0;
  }
}

context('A custom matcher', () => {
  specify('reads as part of the chain', () => {
    should(2).be.inRange(1, 3);
    should({ red: 255, green: 128, blue: 0 }).be.a.colour();
    should({ red: 256, green: 0, blue: 0 }).not.be.a.colour();
  });

  specify('takes refinements as a value', () => {
    should(3).not.be(inRange(1, 3).exclusive());
  });

  specify('stands inside expected data', () => {
    should({ id: 'u1', age: 30, seats: 12 }).equal({
      id: a.kindOf(String),
      age: inRange(18, 120),
      seats: new MultipleOf(4),
    });
  });
});
