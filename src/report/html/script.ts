/** What the page runs in the browser. */
export const SCRIPT = String.raw`
const [form, outline, fold, theme] = ['filters', 'outline', 'fold', 'theme'].map((id) =>
  document.getElementById(id),
);
const { words, status, found } = form.elements;
form.hidden = theme.hidden = false;

const MOST_MARKED = 500;
/** Without case or accents. */
const plain = (text) => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
/** Without the source around a failure, which holds the titles of other specs. */
function textNodesIn(node) {
  if (node.nodeType === Node.TEXT_NODE) return [node];
  return node.matches('.row:not(.expected, .actual)') ? [] : [...node.childNodes].flatMap(textNodesIn);
}
const textOf = (elements) =>
  plain(elements.map((each) => textNodesIn(each).map(({ data }) => data).join('')).join(' '));

// The lists are read once, so that a search touches only the elements that it changes.
const listsIn = (parent, around) =>
  [...parent.children].filter(({ tagName }) => tagName === 'UL').map((element) => ({
    element,
    isShown: true,
    items: [...element.children].map((item) => itemOf(item, around)),
  }));

function itemOf(element, around) {
  const details = element.dataset.status ? undefined : element.firstChild;
  const head = details?.firstChild ?? element;
  const names = [...head.querySelectorAll('bdi, code')];
  const card = document.getElementById(head.querySelector('a')?.hash.slice(1));
  const notes = details ? [...details.querySelectorAll(':scope > small')] : [];
  const rest = card ? [...notes, card.querySelector('pre')] : notes;
  const titles = around.titles + ' ' + textOf(names.filter((each) => each.className === 'title'));
  const inherited = around.text + ' ' + textOf(names);
  return {
    element,
    head,
    details,
    isShown: true,
    status: element.dataset.status ?? element.dataset.own,
    isSpec: element.className === 'spec' || 'own' in element.dataset,
    titles,
    text: inherited + ' ' + textOf(rest),
    searched: [...names, ...rest],
    lists: details ? listsIn(details, { titles, text: inherited }) : [],
  };
}

function show(entry, isShown) {
  if (entry.isShown !== isShown) entry.element.hidden = !(entry.isShown = isShown);
}

/** Hides what does not match, and adds the rest to shown. Gives the counts of what matches. */
function filter(lists, matches, shown) {
  const total = { rows: 0, specs: 0, failed: 0 };
  for (const list of lists) {
    let rows = 0;
    for (const item of list.items) {
      const place = shown.push(item) - 1;
      const counts = filter(item.lists, matches, shown);
      if (matches(item)) {
        counts.rows++;
        counts.specs += item.isSpec;
        counts.failed += item.status === 'failed';
      }
      show(item, counts.rows > 0);
      if (counts.rows === 0) shown.length = place;
      else if (item.details) {
        item.details.open ||= true;
        item.head.querySelector('.count').textContent = counts.specs ? counts.specs.toLocaleString('en') : '';
        const failures = item.head.querySelector('.failures');
        failures.textContent = counts.failed.toLocaleString('en') + ' failed';
        failures.hidden = counts.failed === 0;
      }
      rows += counts.rows;
      for (const key in total) total[key] += counts[key];
    }
    if (list.element.className === 'long') list.element.style.setProperty('--rows', rows);
    show(list, rows > 0);
  }
  return total;
}

/** Puts each of the wanted words in a text node into a mark. */
function mark(node, wanted) {
  const characters = [...node.data];
  const forms = characters.map(plain);
  const owners = forms.flatMap((each, index) => Array(each.length).fill(index));
  const text = forms.join('');
  const hit = new Set();
  for (const word of wanted) {
    for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
      for (const index of owners.slice(at, at + word.length)) hit.add(index);
    }
  }
  if (hit.size === 0) return;
  const runs = [];
  for (const [index, character] of characters.entries()) {
    // An accent that is a character of its own stays with its letter.
    const isHit = forms[index] === '' ? runs.at(-1)?.isHit : hit.has(index);
    if (runs.length === 0 || runs.at(-1).isHit !== isHit) runs.push({ isHit, text: '' });
    runs.at(-1).text += character;
  }
  const markOf = (textContent) => Object.assign(document.createElement('mark'), { textContent });
  node.replaceWith(...runs.map(({ isHit, text }) => (isHit ? markOf(text) : text)));
}

function unmark() {
  for (const each of document.querySelectorAll('mark')) {
    const parent = each.parentNode;
    each.replaceWith(each.textContent);
    parent.normalize();
  }
}

const read = (element) => ({ element, lists: listsIn(element, { titles: '', text: '' }) });
const hasAny = (lists, matches) =>
  lists.some(({ items }) => items.some((item) => matches(item) || hasAny(item.lists, matches)));

/** A copy of the outline, below the first, for what is found by other text than its titles. */
function secondOutline() {
  const element = Object.assign(document.createElement('div'), { id: 'elsewhere' });
  const heading = Object.assign(document.createElement('p'), { className: 'dim' });
  heading.textContent = 'Found by a path, a note or a failure';
  const copy = outline.cloneNode(true);
  copy.removeAttribute('id');
  for (const each of copy.querySelectorAll('[hidden]')) each.hidden = false;
  element.append(heading, copy);
  outline.after(element);
  return { ...read(copy), element };
}

let first, second;
function update() {
  unmark();
  first ??= read(outline);
  const wanted = plain(words.value).split(/\s+/).filter(Boolean);
  const chosen = status.value ?? '';
  const by = (key) => (item) =>
    item.status !== undefined &&
    (!chosen || item.status === chosen) &&
    wanted.every((word) => item[key].includes(word));
  const [byTitle, byText] = [by('titles'), by('text')];
  const elsewhere = (item) => byText(item) && !byTitle(item);
  const isSplit = hasAny(first.lists, byTitle) && hasAny(first.lists, elsewhere);
  if (isSplit) second ??= secondOutline();
  if (second) second.element.hidden = !isSplit;

  const shown = [];
  let { rows } = filter(first.lists, isSplit ? byTitle : byText, shown);
  if (isSplit) rows += filter(second.lists, elsewhere, shown).rows;
  const searched = shown.slice(0, wanted.length && MOST_MARKED).flatMap((item) => item.searched);
  for (const node of [...new Set(searched)].flatMap(textNodesIn)) mark(node, wanted);
  const result = rows === 0 ? 'Nothing matches' : rows.toLocaleString('en') + ' shown';
  found.value = chosen || wanted.length > 0 ? result : '';
  fold.textContent = 'Collapse all';
}

form.addEventListener('input', update);
form.addEventListener('submit', (event) => event.preventDefault());

fold.addEventListener('click', () => {
  const open = fold.textContent === 'Expand all';
  for (const details of document.querySelectorAll('.outline details')) details.open = open;
  fold.textContent = open ? 'Collapse all' : 'Expand all';
});

theme.addEventListener('click', () => {
  const root = document.documentElement;
  root.dataset.theme = getComputedStyle(root).colorScheme === 'dark' ? 'light' : 'dark';
});

document.addEventListener('keydown', (event) => {
  if (event.key === '/' && event.target !== words && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    words.focus();
  } else if (event.key === 'Escape' && (words.value || status.value)) {
    form.reset();
    update();
  }
});
`;
