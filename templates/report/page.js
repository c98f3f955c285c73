// The script of the page that `report --html` writes. Its data is the `Page` of src/read/report/page/collect.ts.
// Text from the project enters the document only as text nodes and attribute values, and is never parsed as HTML.

const PAGE_SIZE = 50;
const MAX_FILES = 6;
const MAX_CHIPS = 4;
const SUMMARY_LENGTH = 420;
const STATES = { covered: 'recorded', waived: 'waived', missing: 'with no record' };
const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
);

const byId = (id) => document.getElementById(id);
const page = JSON.parse(byId('data').textContent);
const form = byId('filters');
const logs = new Map(page.logs.map((log) => [log.name, log]));

/** The values that a record has for each list of the form. */
const FACETS = {
  log: { valuesOf: (record) => [record.log], label: (name) => logs.get(name).label },
  tag: { valuesOf: (record) => record.tags, label: (tag) => `#${tag}` },
  category: { valuesOf: (record) => (record.category ? [record.category] : []), label: (name) => name },
  month: { valuesOf: (record) => (record.date ? [record.date.slice(0, 7)] : []), label: monthName },
};

const searched = new Map();
let matches = [];
let shown = 0;
let highlight;

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  for (const child of children.flat()) if (child) node.append(child);
  return node;
}

function number(count) {
  return count.toLocaleString('en');
}

function plural(count, one, many = `${one}s`) {
  return `${number(count)} ${count === 1 ? one : many}`;
}

function monthName(date) {
  return date ? `${MONTHS[Number(date.slice(5, 7)) - 1] ?? ''} ${date.slice(0, 4)}` : 'No date';
}

function fold(text) {
  return text
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase();
}

/** Each value with its count, the most frequent first. */
function tally(values) {
  const counts = new Map();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || a[0].localeCompare(b[0]));
}

// The overview

/** Never rounds to all or nothing what is neither. */
function percent(part, whole) {
  if (whole === 0) return '–';
  const rounded = Math.round((100 * part) / whole);
  if (rounded === 0 && part > 0) return '<1%';
  return rounded === 100 && part < whole ? '>99%' : `${rounded}%`;
}

function showTotals() {
  const { covered, waived, missing } = page.share.total;
  const commits = covered + waived + missing;
  const totals = {
    Records: number(page.records.length),
    Fixes: number(page.records.filter((record) => record.isFix).length),
    'Commits recorded': percent(covered, commits),
    'Commits waived': percent(waived, commits),
  };
  for (const [label, value] of Object.entries(totals)) {
    const parts = [element('dt', { className: 'quiet' }, label), element('dd', {}, value)];
    byId('totals').append(element('div', { className: 'panel' }, parts));
  }
}

function showShare() {
  const { unit, periods, note } = page.share;
  byId('share-note').textContent = note;
  byId('share').hidden = periods.length === 0;
  byId('legend').hidden = periods.length === 0;
  byId('period').textContent = unit;
  const states = Object.keys(STATES);
  for (const period of periods) {
    const total = period.covered + period.waived + period.missing;
    const title = `${period.label}: ${states.map((state) => `${number(period[state])} ${STATES[state]}`).join(', ')}`;
    const bar = element('div', { title });
    for (const state of states)
      bar.appendChild(element('span', { className: state })).style.flexGrow = period[state];
    byId('chart').append(bar);
    if (total === 0) continue;
    const cells = states.map((state) =>
      element('td', {}, `${number(period[state])} (${percent(period[state], total)})`),
    );
    byId('periods').append(element('tr', {}, element('th', { scope: 'row' }, period.label), cells));
  }
  const labels = new Set([
    periods[0]?.label,
    periods.length > 1 && `0 to 100%, by ${unit.toLowerCase()}`,
    periods.at(-1)?.label,
  ]);
  for (const label of labels) if (label) byId('axis').append(element('span', {}, label));
}

function showFiles() {
  const files = tally(page.records.filter((record) => record.isFix).flatMap((record) => record.files));
  byId('no-files').hidden = files.length > 0;
  for (const [path, count] of files.slice(0, MAX_FILES)) {
    const button = filterButton(
      'path',
      path,
      element('bdi', {}, path),
      element('b', {}, plural(count, 'fix', 'fixes')),
    );
    button.style.setProperty('--share', `${(100 * count) / files[0][1]}%`);
    byId('files').append(element('li', {}, button));
  }
}

// A record

function marked(text) {
  if (!highlight) return [text];
  return text.split(highlight).map((part, index) => (index % 2 ? element('mark', {}, part) : part));
}

/** Of Markdown, only code spans and bold are shown as such. Links, images and HTML stay as they were typed. */
function inline(text) {
  return text.split(/(`[^`\n]+`|(?<![\w/*])\*\*[^*\s/][^*\n]*\*\*)/).flatMap((part, index) => {
    if (index % 2 === 0) return marked(part);
    return part.startsWith('`')
      ? element('code', {}, marked(part.slice(1, -1)))
      : element('b', {}, inline(part.slice(2, -2)));
  });
}

function blocks(text) {
  const nodes = [];
  let code;
  for (const line of text.split('\n')) {
    const heading = /^#{1,6} (.*)/.exec(line);
    if (/^\s*(?:```|~~~)[^`]*$/.test(line)) {
      code = code ? undefined : element('pre');
      if (code) nodes.push(code);
    } else if (code) code.append(element('span', {}, marked(`${line}\n`)));
    else if (/^[\s|:-]*$/.test(line)) continue;
    else if (heading) nodes.push(element('h5', { dir: 'auto' }, inline(heading[1])));
    else if (line.startsWith('|')) nodes.push(tableRow(line));
    else nodes.push(element('p', { dir: 'auto' }, inline(line)));
  }
  return nodes;
}

function tableRow(line) {
  const cells = line
    .trimEnd()
    .replace(/^\||\|$/g, '')
    .split(/(?<!\\)\|/);
  const toNode = (cell) => element('div', { dir: 'auto' }, inline(cell.trim().replaceAll('\\|', '|')));
  return element('div', { className: 'row' }, cells.map(toNode));
}

function summary(text, className, label) {
  const short =
    text.length > SUMMARY_LENGTH
      ? `${text.slice(0, SUMMARY_LENGTH).replace(/\s\S{0,30}$|[\ud800-\udbff]$/, '')}…`
      : text;
  return (
    text &&
    element(
      'p',
      { className },
      label && element('b', {}, `${label}: `),
      element('bdi', {}, inline(short.replace(/\n\s*\n/g, '\n'))),
    )
  );
}

function filterButton(name, value, ...children) {
  const onclick = () => {
    form.elements[name].value = value;
    applyFilters();
    // The button may be gone now, and the focus with it.
    form.elements[name].focus({ preventScroll: true });
    form.scrollIntoView();
  };
  return element('button', { type: 'button', title: `Filter by this ${name}`, onclick }, children);
}

function commitLink({ sha, subject = '' }) {
  const properties = { className: 'sha', title: subject };
  if (!page.commitUrl) return element('span', properties, sha.slice(0, 7));
  return element(
    'a',
    { ...properties, href: page.commitUrl + encodeURIComponent(sha), rel: 'noreferrer' },
    sha.slice(0, 7),
  );
}

function facts({ commits, category, tags, files }) {
  const some = (items, noun, toNode) => [
    ...items.slice(0, MAX_CHIPS).map(toNode),
    items.length > MAX_CHIPS && element('span', {}, `+${plural(items.length - MAX_CHIPS, noun)}`),
  ];
  return element(
    'div',
    { className: 'facts' },
    some(commits, 'commit', commitLink),
    category && filterButton('category', category, category),
    some(tags, 'tag', (tag) => filterButton('tag', tag, `#${tag}`)),
    some(files, 'file', (path) => Object.assign(filterButton('path', path, path), { className: 'file' })),
  );
}

/** Filled when it is first opened, since most never are. */
function wholeRecord(record) {
  const details = element('details', {}, element('summary', {}, 'Whole record'));
  const fill = () => {
    const commits = record.commits.map((commit) =>
      element('p', {}, commitLink(commit), ' ', element('bdi', {}, marked(commit.subject ?? ''))),
    );
    details.append(
      element(
        'div',
        { className: 'whole' },
        element('p', { className: 'quiet' }, record.place),
        commits,
        blocks(record.text),
      ),
    );
  };
  details.addEventListener('toggle', fill, { once: true });
  return details;
}

function entry(record) {
  const { label, role } = logs.get(record.log);
  const { date, id, isObsolete } = record;
  const kind = [id ?? label, isObsolete && '(obsolete)'].filter(Boolean).join(' ');
  const article = element(
    'article',
    { tabIndex: -1 },
    element(
      'h4',
      {},
      element('span', { className: 'log' }, marked(kind)),
      ' ',
      element('bdi', {}, inline(record.title)),
    ),
    record.reason !== record.title && summary(record.reason, '', role === 'fix' && 'Cause'),
    summary(record.lesson, 'lesson', role === 'fix' ? 'Rule' : 'Lesson'),
    facts(record),
    wholeRecord(record),
  );
  const day =
    date &&
    element(
      'time',
      { className: 'quiet', dateTime: date },
      `${Number(date.slice(8))} ${monthName(date).slice(0, 3)}`,
    );
  return element('div', { className: `entry ${role} ${isObsolete ? 'obsolete' : ''}` }, day, article);
}

// The timeline

/** Only a screenful or two is in the document, which keeps typing quick however many records there are. */
function showMore() {
  const end = Math.min(matches.length, shown + PAGE_SIZE);
  for (; shown < end; shown++) {
    const month = monthName(matches[shown].date);
    if (shown === 0 || month !== monthName(matches[shown - 1].date))
      byId('records').append(element('h3', {}, month));
    byId('records').append(entry(matches[shown]));
  }
  byId('more').hidden = shown === matches.length;
  byId('more').textContent = `Show more (${number(matches.length - shown)} left)`;
}

function searchedText(record) {
  if (!searched.has(record)) {
    const { id, title, reason, text, files, tags, commits } = record;
    const cited = commits.flatMap(({ sha, subject }) => [sha, subject]);
    searched.set(
      record,
      fold([id, title, reason, text, ...files, ...tags.map(FACETS.tag.label), ...cited].join('\n')),
    );
  }
  return searched.get(record);
}

/** Folds the records' text a little at a time after loading, so that the first key does not wait for all of it. */
function prepareSearch(from = 0) {
  for (const record of page.records.slice(from, from + 500)) searchedText(record);
  if (from < page.records.length) setTimeout(prepareSearch, 0, from + 500);
}

function showMatches() {
  const chosen = Object.fromEntries(new FormData(form));
  const typed = [...chosen.q.matchAll(/"([^"]+)"|[^\s"]+/g)].map(([word, phrase]) => phrase ?? word);
  const words = typed.map(fold);
  const path = fold(chosen.path.trim().replace(/^\.\//, ''));
  const facets = Object.entries(FACETS).filter(([name]) => chosen[name]);
  matches = page.records.filter(
    (record) =>
      facets.every(([name, { valuesOf }]) => valuesOf(record).includes(chosen[name])) &&
      (!path || record.files.some((file) => fold(file).includes(path))) &&
      words.every((word) => searchedText(record).includes(word)),
  );
  // Marking one letter everywhere would only make the text hard to read.
  const patterns = typed
    .filter((word) => word.length > 1)
    .map((word) => word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  highlight = patterns.length > 0 ? new RegExp(`(${patterns.join('|')})`, 'i') : undefined;

  const isFiltered = Object.values(chosen).some(Boolean);
  const total = plural(page.records.length, 'record');
  byId('count').textContent = isFiltered ? `${number(matches.length)} of ${total}` : total;
  byId('clear').hidden = !isFiltered;
  byId('empty').hidden = matches.length > 0;
  byId('empty').textContent =
    page.records.length > 0
      ? 'No record matches. Try fewer words, or clear the filters.'
      : 'There are no records here yet. To write one for a commit, run: loghooks draft';
  byId('records').replaceChildren();
  shown = 0;
  showMore();
}

/** The address keeps the filters, so that a view can be reloaded or sent to someone. */
function applyFilters() {
  showMatches();
  const state = new URLSearchParams([...new FormData(form)].filter(([, value]) => value));
  try {
    history.replaceState(null, '', `#${state}`);
  } catch {
    // A sandboxed frame, such as a CI's preview, may not change its address.
  }
}

function readAddress() {
  const state = new URLSearchParams(location.hash.slice(1));
  for (const field of form.elements) {
    field.value = state.get(field.name) ?? '';
    if (field.selectedIndex === -1) field.value = '';
  }
  showMatches();
}

function fillLists() {
  for (const [name, { valuesOf, label }] of Object.entries(FACETS)) {
    const counts = tally(page.records.flatMap(valuesOf));
    if (name === 'month') counts.sort((a, b) => b[0].localeCompare(a[0]));
    const list = form.elements[name];
    list.append(new Option('All', ''));
    for (const [value, count] of counts) list.append(new Option(`${label(value)} (${number(count)})`, value));
    list.disabled = counts.length === 0;
  }
}

function setUpTheme() {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const { dataset } = document.documentElement;
  const isDark = () => (dataset.theme ? dataset.theme === 'dark' : system.matches);
  const relabel = () => byId('theme').replaceChildren(isDark() ? 'Light theme' : 'Dark theme');
  byId('theme').addEventListener('click', () => {
    dataset.theme = isDark() ? 'light' : 'dark';
    relabel();
  });
  system.addEventListener('change', relabel);
  relabel();
}

function listen() {
  form.addEventListener('input', applyFilters);
  form.addEventListener('submit', (event) => event.preventDefault());
  addEventListener('hashchange', readAddress);
  addEventListener('keydown', (event) => {
    if (event.key !== '/' || event.ctrlKey || event.metaKey || event.target.matches('input')) return;
    event.preventDefault();
    form.elements.q.focus();
    form.elements.q.select();
  });
  // Following the link would replace the filters in the address.
  byId('skip').addEventListener('click', (event) => {
    event.preventDefault();
    byId('timeline').focus();
  });
  byId('clear').addEventListener('click', () => {
    form.reset();
    applyFilters();
    form.elements.q.focus();
  });
  byId('more').addEventListener('click', () => {
    const first = shown;
    showMore();
    byId('records').querySelectorAll('article')[first].focus();
  });
}

document.title = `${page.name}: project records`;
byId('name').textContent = page.name;
byId('about').textContent = page.about;
setUpTheme();
showTotals();
showShare();
showFiles();
fillLists();
listen();
readAddress();
prepareSearch();
