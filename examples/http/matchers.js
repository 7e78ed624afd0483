import { a, defMatcher, should } from 'specdox';

const aResponse = { name: 'a Response', is: (value) => value instanceof Response };
const aStatus = { name: 'a status code', is: Number.isInteger };

defMatcher(
  'status',
  (response, matcher, [status]) => {
    matcher.positiveMsg = `expected ${response.url} to answer ${status}, but it answered ${response.status}`;
    matcher.negativeMsg = `expected ${response.url} not to answer ${status}`;
    return response.status === status;
  },
  { subject: aResponse, args: [aStatus] },
);

defMatcher(
  'redirectTo',
  (response, matcher, [location]) => {
    matcher.part('status', () => should(response.status).be(a.within(300, 399)));
    matcher.part('location', () => should(response.headers.get('location')).equal(location));
  },
  { subject: aResponse },
);

defMatcher(
  'jsonBody',
  async (response, matcher, [expected]) => {
    should(response.headers.get('content-type')).equal('application/json');
    should(await response.clone().json()).equal(expected);
  },
  { subject: aResponse, phrase: 'have the JSON body' },
);
