// Uploads, the forms that go to the API, progress, and ticking rows. Whatever comes from the server
// is set as text, never as markup. The texts come from script_texts.c, in the page's language.
'use strict';

const POLL_MS = 300;
const element = id => document.getElementById(id);
const control = id => /** @type {HTMLInputElement} */ (element(id));
const panel = element('work');
const texts = JSON.parse(panel.dataset.texts);
const pause = () => new Promise(resolve => setTimeout(resolve, POLL_MS));

// A translation may number its conversions, as in %2$s.
function say(key, ...values) {
  let next = 0;
  return texts[key].replace(/%(?:(\d)\$)?s/g, (_, place) => values[place ? place - 1 : next++]);
}

async function call(method, path, parameters = {}, body = undefined) {
  let answer;
  try {
    answer = await fetch(`${path}?${new URLSearchParams(parameters)}`, {method, body});
  } catch {
    throw new Error(say(body ? 'notSent' : 'noAnswer'));
  }
  const result = await answer.json();
  if (!answer.ok) throw new Error(result.error);
  return result;
}

const withText = (tag, textContent) => Object.assign(document.createElement(tag), {textContent});

// A line is a text, or a text and its details.
function listItem(line) {
  const [words, details] = [line].flat();
  const item = withText('li', words);
  if (details) item.append(withText('small', details));
  return item;
}

// The tone is busy, good, warn or bad. The digits are those of a pairing that waits for a yes.
function show({tone, title, step = '', lines = [], sum = '', percent = 0, cancellable = false, digits = null}) {
  element('pair').hidden = !digits;
  if (digits && control('pair').value !== digits) {
    Object.assign(element('pair'), {value: digits, textContent: say('pair', digits)});
  }
  panel.hidden = false;
  panel.className = tone;
  if (element('work-title').textContent !== title) element('work-title').textContent = title;
  element('work-step').textContent = step;
  element('work-sum').textContent = sum;
  element('work-bar').hidden = tone !== 'busy';
  element('work-bar').setAttribute('value', String(percent));
  element('cancel').hidden = !cancellable;
  element('close').hidden = tone === 'busy';
  element('work-lines').replaceChildren(...lines.map(listItem));
}

function showFailure(error) {
  show({tone: 'bad', title: say('didNotWork'), step: error.message});
  panel.focus();
}

// The worst first.
const TROUBLES = ['failed', 'quarantined', 'unreadable', 'invalid', 'incomplete', 'untrusted', 'unchecked', 'countsInPart', 'inconsistent', 'skipped'];

function fate(report) {
  if (['failed', 'quarantined', 'skipped'].includes(report.outcome)) return report.outcome;
  if ('consistent' in report) return report.consistent ? 'consistent' : 'inconsistent';
  return report.counts && report.verdict !== 'authentic' ? 'countsInPart' : report.verdict ?? 'unchecked';
}

const describe = (report, name) => [say(fate(report), name), report.reason];

function describeStored(file) {
  return file.partial ? say('partKept', file.file) : describe(file, file.file.split('/').pop());
}

function showEnd(download) {
  const warning = download.files.find(file => file.warning)?.warning ?? '';
  const lines = [...download.files.map(describeStored), ...download.notes];
  if (download.state === 'done') {
    const authentic = download.files.every(file => file.verdict === 'authentic');
    const title = !authentic ? `${download.of}Doubtful` : warning ? 'unitWithheld' : `${download.of}Done`;
    show({tone: authentic && !warning ? 'good' : 'warn', title: say(title), step: warning,
          lines: lines.filter(line => line !== warning)});
  } else if (download.state === 'cancelled') {
    show({tone: 'warn', title: say('cancelled'), lines});
  } else {
    show({tone: 'bad', title: say('downloadFailed'), step: download.message, lines});
  }
}

function stepAndTime({step, secondsLeft}) {
  if (secondsLeft === null) return step;
  return secondsLeft < 90 ? say('secondsLeft', step, secondsLeft) : say('minutesLeft', step, Math.round(secondsLeft / 60));
}

async function follow(download) {
  // So that the end is shown even if it comes between two pages.
  sessionStorage.setItem('following', 'yes');
  while (download.state === 'running') {
    show({tone: 'busy', title: say(`${download.of}Running`), step: stepAndTime(download),
          lines: download.notes, percent: download.percent, cancellable: true, digits: download.digits});
    await pause();
    download = await call('GET', '/api/download');
  }
  sessionStorage.removeItem('following');
  if (download.state !== 'idle') showEnd(download);
}

function showUploaded(reports) {
  const count = outcome => reports.filter(report => report.outcome === outcome).length;
  const troubles = TROUBLES.flatMap(trouble => reports.filter(report => fate(report) === trouble));
  const title = troubles.length ? say('needAttention', troubles.length) : say(reports.length ? 'allInOrder' : 'noFiles');
  show({tone: troubles.length || !reports.length ? 'warn' : 'good', title,
        lines: troubles.map(report => describe(report, report.file)),
        sum: say(count('quarantined') ? 'sumWithQuarantine' : 'sum', count('added'), count('duplicate'),
                 count('skipped') + count('failed'), count('quarantined'))});
  panel.focus();
}

// Each source has a name, and a function that gives its file.
async function upload(sources) {
  const reports = [];
  scrollTo(0, 0);
  for (const [index, {name, open}] of sources.entries()) {
    show({tone: 'busy', title: say('adding'), step: name, percent: 100 * index / sources.length});
    try {
      for (const report of await call('POST', '/api/files', {name}, await open())) reports.push(report);
    } catch (error) {
      reports.push({file: name, outcome: 'failed', reason: error.message});
    }
  }
  showUploaded(reports);
}

const chosenSource = file => ({name: file.webkitRelativePath || file.name, open: () => file});

// A folder gives its entries a batch at a time.
async function droppedSources(entry) {
  if (entry.isFile) return [{name: entry.fullPath.slice(1), open: () => new Promise(entry.file.bind(entry))}];
  const reader = entry.createReader();
  let sources = [];
  for (let batch; (batch = await new Promise(reader.readEntries.bind(reader))).length > 0;) {
    sources = sources.concat(...await Promise.all(batch.map(droppedSources)));
  }
  return sources;
}

function takeDrops() {
  document.addEventListener('dragover', event => {
    if (!event.dataTransfer.types.includes('Files')) return;
    event.preventDefault();
    document.body.classList.add('dropping');
  });
  document.addEventListener('dragleave', () => document.body.classList.remove('dropping'));
  document.addEventListener('drop', event => {
    document.body.classList.remove('dropping');
    if (event.dataTransfer.files.length === 0 || event.target === element('sheet')) return;
    event.preventDefault();
    const lists = [...event.dataTransfer.items].filter(item => item.kind === 'file').map(item => {
      const entry = item.webkitGetAsEntry();
      return entry?.isDirectory ? droppedSources(entry) : [chosenSource(item.getAsFile())];
    });
    Promise.all(lists).then(sources => upload(sources.flat())).catch(showFailure);
  });
}

async function enterSheet(form) {
  const [file] = control('sheet').files;
  const result = await call('POST', '/api/entries', [['name', file.name], ...new FormData(form)], file);
  location.assign(`/entries?done=entered&count=${result.entered}`);
}

async function postToApi(action, form, button) {
  const parameters = new FormData(form);
  if (button.name) parameters.set(button.name, button.value);
  const result = await call('POST', action, parameters);
  if (!result.state) return location.reload();
  const ended = follow(result);
  // The panel is above the form: this brings it into view, and makes Cancel the next stop.
  panel.focus();
  await ended;
}

function lacksTicks(form) {
  if (!form.matches('.ticked') || form.querySelector('.tick:checked')) return false;
  const first = form.querySelector('.tick');
  first?.setCustomValidity(say('tickFirst'));
  first?.reportValidity();
  return true;
}

document.addEventListener('submit', event => {
  const form = /** @type {HTMLFormElement} */ (event.target);
  const button = event.submitter;
  const action = button?.getAttribute('formaction') ?? form.getAttribute('action') ?? '';
  if (lacksTicks(form) || (button?.dataset.ask && !confirm(button.dataset.ask))) {
    event.preventDefault();
  } else if (form.id === 'sheet-form' || action.startsWith('/api/')) {
    event.preventDefault();
    (form.id === 'sheet-form' ? enterSheet(form) : postToApi(action, form, button)).catch(showFailure);
  }
});

document.addEventListener('change', async event => {
  const target = /** @type {HTMLInputElement} */ (event.target);
  if (target.matches('#tick-all, .tick')) {
    /** @type {NodeListOf<HTMLInputElement>} */
    const boxes = target.form.querySelectorAll('.tick');
    for (const box of boxes) {
      box.setCustomValidity('');
      if (target.id === 'tick-all') box.checked = target.checked;
    }
  } else if (target.matches('#files, #folder')) {
    await upload([...target.files].map(chosenSource));
    target.value = '';
  }
});

element('cancel').addEventListener('click', () => call('POST', '/api/download/cancel').catch(showFailure));
element('pair').addEventListener('click',
    () => call('POST', '/api/download/card', {digits: control('pair').value}).catch(showFailure));
element('close').addEventListener('click', () => location.reload());

async function followUpkeep(bar) {
  for (let upkeep; (upkeep = await call('GET', '/api/upkeep')).state === 'running'; await pause()) {
    Object.assign(bar, {max: Math.max(upkeep.total, 1), value: upkeep.done});
  }
  location.reload();
}

// On a narrow screen each cell stands under its own heading.
function labelCells(table) {
  for (const row of table.tBodies[0].rows) {
    for (const cell of row.cells) cell.dataset.label = table.tHead.rows[0].cells[cell.cellIndex].textContent;
  }
}

function rememberAuthor(field) {
  field.value ||= localStorage.getItem('author') ?? '';
  field.addEventListener('change', () => localStorage.setItem('author', field.value));
}

// What was done is said once, and not again when the page is loaded anew.
function tellOutcome(notice) {
  const address = new URL(location.href);
  if (address.searchParams.has('done')) {
    address.searchParams.delete('done');
    address.searchParams.delete('count');
    history.replaceState(null, '', address);
  }
  notice.focus();
}

document.querySelectorAll('.stacked table').forEach(labelCells);
document.querySelectorAll('input[name=author]').forEach(rememberAuthor);
document.querySelectorAll('#outcome').forEach(tellOutcome);
document.querySelectorAll('#upkeep progress').forEach(bar => followUpkeep(bar).catch(showFailure));
if (element('zone')) control('zone').value ||= Intl.DateTimeFormat().resolvedOptions().timeZone;
if ('mayUpload' in panel.dataset) takeDrops();
if ('mayDownload' in panel.dataset) {
  const wasFollowing = sessionStorage.getItem('following');
  call('GET', '/api/download')
      .then(download => (download.state === 'running' || wasFollowing) && follow(download))
      .catch(showFailure);
}
