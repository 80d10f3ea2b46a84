// SPDX-License-Identifier: GPL-3.0-or-later
// Shows the data that html.c has packed. Its texts only ever become text nodes, never markup.
'use strict';

const ROWS_AT_A_TIME = 200, SUMMARY_ROWS = 8, LINES_AROUND = 8, BOXES_IN_A_COLUMN = 16, LONGEST_TITLE = 40;

const byId = id => document.getElementById(id);
const data = JSON.parse(byId('data').textContent);
const texts = data.texts;

function readRemark([file, line, column, inFunction, text]) {
  return {file: texts[file], lines: data.sources[file] || {}, line, column, inFunction: texts[inFunction], text: texts[text]};
}

function readFinding([at, rule, source, label, sink, cause, steps, notes]) {
  return {at: readRemark(at), rule: texts[rule], source: texts[source], label: texts[label], sink: texts[sink],
          cause: String(cause), steps, notes};
}

const errors = data.errors.map(([head, members, ownCount]) =>
  ({...readFinding(head), members: members.map(readFinding), ownCount}));
const findings = errors.flatMap(error => error.members);
const causes = data.causes.map(([at, policy]) => ({at: readRemark(at), policy: texts[policy]}));

// The list's rows, the chosen one, and the chosen step or note of that.
const view = {rows: [], row: 0, remarks: [], remark: 0};

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes))
    node.setAttribute(name, value);
  node.append(...children);
  return node;
}

const element = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const shape = (tag, attributes, ...children) =>
  fill(document.createElementNS(byId('picture').namespaceURI, tag), attributes, children);
const counted = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
const shortPlace = at => at.file ? `${at.file.split('/').pop()}:${at.line}` : '';
const placeOf = at => shortPlace(at) + (at.inFunction ? ` in ${at.inFunction}` : '');
const secretOf = finding => finding.source ? `${finding.source} (${finding.label})` : 'no secret';
const causeOf = number => number === '0' ? 'A direct path of their own' : causes[number - 1].at.text;

function button(action, ...children) {
  const node = element('button', {type: 'button', class: 'plain'}, ...children);
  node.addEventListener('click', action);
  return node;
}

// [key, items] for each key, in the order of their first items.
function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key))
      groups.set(key, []);
    groups.get(key).push(item);
  }
  return [...groups];
}

function fillTable(id, rows) {
  const body = byId(id);
  const add = some => some.forEach(cells => body.append(element('tr', {}, ...cells)));
  const wide = content => element('tr', {}, element('td', {colspan: 3}, content));
  add(rows.slice(0, SUMMARY_ROWS));
  if (!rows.length)
    body.append(wide('None'));
  if (rows.length > SUMMARY_ROWS)
    body.append(wide(button(() => {
      body.lastChild.remove();
      add(rows.slice(SUMMARY_ROWS));
      body.rows[SUMMARY_ROWS].querySelector('button')?.focus();
    }, `Show ${rows.length - SUMMARY_ROWS} more`)));
}

function fillChoices(id, groups, nameOf) {
  byId(id).append(new Option('All', ''));
  for (const [key] of groups)
    byId(id).append(new Option(nameOf(key), key));
}

function filterButton(id, value, words) {
  return button(() => {
    byId('filters').reset();
    byId(id).value = value;
    applyFilters();
    byId('list').focus();
  }, words);
}

function showSummary() {
  const files = data.files.map(file => texts[file]);
  document.title = byId('title').textContent =
    `Information flow in ${files.slice(0, 3).join(', ')}${files.length > 3 ? ` and ${files.length - 3} more` : ''}`;
  const folded = findings.length - errors.reduce((sum, error) => sum + error.ownCount, 0);
  byId('totals').textContent = [
    `${counted(errors.length, 'error')} for ${counted(findings.length, 'finding')}`,
    folded && `${folded.toLocaleString('en')} of them folded`,
    data.hidden && `${counted(data.hidden, 'finding')} hidden by the baseline`,
    data.otherRules && `${counted(data.otherRules, 'finding')} of other rules left out`,
  ].filter(Boolean).join(', ') + '.';
  for (const failure of data.failures)
    byId('alerts').append(element('li', {}, `The check is incomplete: ${texts[failure]}`));
  for (const caveat of data.caveats.map(readRemark))
    byId('alerts').append(element('li', {}, `Note: ${caveat.text} ${placeOf(caveat)}`));

  const cell = (content, kind = '') => element('td', {class: kind}, content);
  const count = members => cell(members.length.toLocaleString('en'), 'number');
  const bySecret = groupBy(findings, secretOf);
  const byCause = groupBy(findings, finding => finding.cause);
  fillTable('secrets', bySecret.map(([key, members]) =>
    [cell(filterButton('secret', key, members[0].source || key)), cell(members[0].label), count(members)]));
  fillTable('causes', byCause.map(([key, members]) =>
    [cell(filterButton('cause', key, causeOf(key))), cell(key === '0' ? '' : shortPlace(causes[key - 1].at), 'place'),
     count(members)]));
  fillTable('hatches', data.hatches.map(([at, dropped]) =>
    [cell(readRemark(at).text), cell(shortPlace(readRemark(at)), 'place'), cell(texts[dropped] || 'nothing')]));
  fillChoices('rule', groupBy(findings, finding => finding.rule), String);
  fillChoices('secret', bySecret, String);
  fillChoices('cause', byCause, causeOf);

  const lines = new Set([...byCause.map(([key]) => causes[key - 1]?.policy),
                         ...data.unknownCallees.map(line => texts[line])].filter(Boolean));
  byId('policy').textContent = [...lines].join('\n') || '# None to suggest.';
  byId('copy').hidden = !lines.size;
  byId('findings').hidden = byId('flows').hidden = !findings.length;
}

function showRemark(index) {
  view.remark = Math.max(0, Math.min(index, view.remarks.length - 1));
  view.remarks.forEach(({node}, i) => node.setAttribute('aria-current', i === view.remark ? 'step' : 'false'));
  const {at} = view.remarks[view.remark];
  byId('place').textContent = at.file ? `${at.file}:${at.line}:${at.column}` : '';
  const source = byId('source');
  source.replaceChildren();
  for (let line = at.line - LINES_AROUND; line <= at.line + LINES_AROUND; line++)
    if (at.lines[line] !== undefined)
      source.append(element(line === at.line ? 'mark' : 'span', {'data-line': line}, at.lines[line] + '\n'));
  if (!source.firstChild && at.file)
    source.append(element('span', {}, 'The source was not found; --source-root says where it is.'));
  const mark = source.querySelector('mark'), figure = source.parentNode;
  figure.scrollTop = mark ? mark.offsetTop + 3 * mark.offsetHeight - figure.clientHeight : 0;
}

function showDetail(finding) {
  byId('message').textContent = `${finding.at.text} [${finding.rule}]`;
  view.remarks = [];
  const item = (at, words) => {
    const index = view.remarks.length;
    const node = button(() => showRemark(index), words, element('span', {class: 'place'}, placeOf(at)));
    view.remarks.push({at, node});
    return element('li', {}, node);
  };
  byId('steps').replaceChildren(item(finding.at, 'The line to look at'),
                                ...finding.steps.map(readRemark).map((at, i) => item(at, `(${i + 1}) ${at.text}`)));
  byId('notes').replaceChildren(...finding.notes.map(readRemark).map(at => item(at, at.text)));
  showRemark(0);
}

function showMoreRows() {
  const list = byId('list');
  const first = list.children.length;
  view.rows.slice(first, first + ROWS_AT_A_TIME).forEach((row, i) => {
    const node = element('li', {role: 'option', id: `row-${first + i}`, 'aria-selected': false},
                         element('span', {class: 'place'}, placeOf(row.at)), row.at.text);
    node.addEventListener('click', () => showRow(first + i));
    list.append(node);
  });
  byId('more').hidden = list.children.length === view.rows.length;
}

function showRow(index) {
  const list = byId('list');
  list.children[view.row]?.setAttribute('aria-selected', false);
  view.row = Math.max(0, Math.min(index, view.rows.length - 1));
  while (list.children.length <= view.row)
    showMoreRows();
  list.children[view.row].setAttribute('aria-selected', true);
  list.setAttribute('aria-activedescendant', `row-${view.row}`);
  showDetail(view.rows[view.row]);
}

// Three columns of boxes. What does not fit in a column shares its last box.
function drawFlows(shown) {
  const WIDTH = 300, GAP = 110, HEIGHT = 22, PITCH = 28;
  const titles = [secretOf, finding => finding.at.inFunction ? `${finding.at.inFunction}()` : 'top level',
                  finding => finding.sink || finding.rule];
  const columns = titles.map((titleOf, column) => {
    const groups = groupBy(shown, titleOf);
    const fitting = groups.length > BOXES_IN_A_COLUMN ? BOXES_IN_A_COLUMN - 1 : groups.length;
    const boxes = groups.slice(0, fitting).map(([title]) => title);
    const rows = new Map(boxes.map((title, row) => [title, row]));
    if (groups.length > fitting)
      boxes.push(`${groups.length - fitting} more, ranked lower`);
    return {boxes, x: column * (WIDTH + GAP), rowOf: finding => rows.get(titleOf(finding)) ?? fitting};
  });
  const height = PITCH * Math.max(...columns.map(column => column.boxes.length));
  const middle = (column, row) => (height - PITCH * column.boxes.length) / 2 + PITCH * (row + .5);
  const picture = byId('picture');
  picture.setAttribute('viewBox', `-1 0 ${3 * WIDTH + 2 * GAP + 2} ${height}`);
  picture.replaceChildren();
  for (const [from, to] of [columns.slice(0, 2), columns.slice(1)]) {
    const isDashed = finding => finding.rule !== 'ifc-explicit';
    for (const [, [first]] of groupBy(shown, each => `${from.rowOf(each)} ${to.rowOf(each)} ${isDashed(each)}`)) {
      const start = middle(from, from.rowOf(first)), end = middle(to, to.rowOf(first)), bend = to.x - GAP / 2;
      picture.append(shape('path', {class: isDashed(first) ? 'dashed' : '',
                                    d: `M${from.x + WIDTH} ${start}C${bend} ${start} ${bend} ${end} ${to.x} ${end}`}));
    }
  }
  columns.forEach((column, number) => column.boxes.forEach((title, row) => {
    const y = middle(column, row);
    picture.append(shape('g', {}, shape('title', {}, title),
      shape('rect', {class: `column-${number}`, x: column.x, y: y - HEIGHT / 2, width: WIDTH, height: HEIGHT, rx: 4}),
      shape('text', {x: column.x + 8, y: y + 4},
            title.length > LONGEST_TITLE ? title.slice(0, LONGEST_TITLE) + '…' : title)));
  }));
}

// An error is listed if it or one of its findings passes.
function applyFilters() {
  const [rule, secret, cause, search] = ['rule', 'secret', 'cause', 'search'].map(id => byId(id).value);
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  const hasWords = at => words.every(word => `${at.file}:${at.line} ${at.inFunction} ${at.text}`.toLowerCase().includes(word));
  const passes = finding => (!rule || finding.rule === rule) && (!secret || secretOf(finding) === secret) &&
                            (!cause || finding.cause === cause) && hasWords(finding.at);
  const unfold = byId('unfold').checked;
  const shown = findings.filter(passes);
  view.rows = unfold ? shown : errors.filter(error => passes(error) || error.members.some(passes));
  byId('count').textContent = counted(view.rows.length, unfold ? 'finding' : 'error');
  byId('list').replaceChildren();
  showMoreRows();
  byId('detail').hidden = !view.rows.length;
  if (view.rows.length)
    showRow(0);
  drawFlows(shown);
}

// The arrows are taken only in the list, so that elsewhere they still scroll.
function onKey(event) {
  const inList = event.target === byId('list');
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches('input[type=search], select'))
    return;
  const arrows = {ArrowDown: 'j', ArrowUp: 'k', ArrowRight: 'n', ArrowLeft: 'p'};
  const key = inList && arrows[event.key] || event.key;
  if (key === '/') {
    byId('search').focus();
  } else if ((key === 'j' || key === 'k') && view.rows.length) {
    showRow(view.row + (key === 'j' ? 1 : -1));
    byId('list').children[view.row].scrollIntoView({block: 'nearest'});
  } else if ((key === 'n' || key === 'p') && view.rows.length) {
    showRemark(view.remark + (key === 'n' ? 1 : -1));
    view.remarks[view.remark].node.scrollIntoView({block: 'nearest'});
  } else {
    return;
  }
  event.preventDefault();
}

document.addEventListener('keydown', onKey);
byId('filters').addEventListener('input', applyFilters);
byId('search').addEventListener('keydown', event => {
  if (event.key === 'Enter') {
    event.preventDefault();
    byId('list').focus();
  }
});
byId('filters').addEventListener('submit', event => event.preventDefault());
byId('more').addEventListener('click', showMoreRows);
// Where the browser keeps its clipboard to itself, the lines are left selected.
byId('copy').addEventListener('click', () => {
  getSelection().selectAllChildren(byId('policy'));
  navigator.clipboard?.writeText(byId('policy').textContent + '\n')
    .then(() => { byId('copy').textContent = 'Copied'; }, () => {});
});
showSummary();
applyFilters();
