/** What the page runs in the browser. */
export const SCRIPT = String.raw`
const [form, outline, fold, theme] = ['filters', 'outline', 'fold', 'theme'].map((id) =>
  document.getElementById(id),
);
const { words, status, found } = form.elements;
form.hidden = theme.hidden = false;

// The lists are read once, so that a search touches only the elements that it changes.
const listsIn = (parent, around) =>
  [...parent.children].filter(({ tagName }) => tagName === 'UL').map((element) => ({
    element,
    isShown: true,
    items: [...element.children].map((item) => itemOf(item, around)),
  }));

function itemOf(element, around) {
  const { status } = element.dataset;
  const details = status ? undefined : element.firstChild;
  const names = details
    ? [...details.firstChild.querySelectorAll('b, code')]
    : [...element.childNodes].filter(({ nodeType }) => nodeType === Node.TEXT_NODE);
  const text = around + ' ' + names.map((name) => name.textContent.toLowerCase()).join(' ');
  return { element, isShown: true, status, text, details, lists: details && listsIn(details, text) };
}

function show(entry, isShown) {
  if (entry.isShown !== isShown) entry.element.hidden = !(entry.isShown = isShown);
}

/** Hides what does not match, and gives the number of specs that do. */
function filter(lists, matches) {
  let total = 0;
  for (const list of lists) {
    let count = 0;
    for (const item of list.items) {
      const inside = item.lists ? filter(item.lists, matches) : Number(matches(item));
      if (inside > 0 && item.details) item.details.open ||= true;
      show(item, inside > 0);
      count += inside;
    }
    if (list.element.className === 'long') list.element.style.setProperty('--rows', count);
    show(list, count > 0);
    total += count;
  }
  return total;
}

let lists;
function update() {
  const wanted = words.value.toLowerCase().split(/\s+/).filter(Boolean);
  const chosen = status.value ?? '';
  const count = filter(
    (lists ??= listsIn(outline, '')),
    (spec) => (!chosen || spec.status === chosen) && wanted.every((word) => spec.text.includes(word)),
  );
  const result = count === 0 ? 'Nothing matches' : count.toLocaleString('en') + ' shown';
  found.value = chosen || wanted.length > 0 ? result : '';
  fold.textContent = 'Collapse all';
}

form.addEventListener('input', update);
form.addEventListener('submit', (event) => event.preventDefault());

fold.addEventListener('click', () => {
  const open = fold.textContent === 'Expand all';
  for (const details of outline.querySelectorAll('details')) details.open = open;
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
  } else if (event.key === 'Escape' && form.contains(event.target)) {
    form.reset();
    update();
  }
});
`;
