// Uploads, the forms that change something, and a download's progress. Whatever comes from the
// server is set as text, never as markup.
'use strict';

const POLL_MS = 300;
const element = id => document.getElementById(id);

async function call(method, path, parameters = {}, body = undefined) {
  let answer;
  try {
    answer = await fetch(`${path}?${new URLSearchParams(parameters)}`, {method, body});
  } catch {
    throw new Error(body ? 'it cannot be sent; a folder, or more than 256 MiB, must go in parts'
                         : 'tacho does not answer; start it again');
  }
  const result = await answer.json();
  if (!answer.ok) throw new Error(result.error);
  return result;
}

const pairButton = Object.assign(document.createElement('button'), {id: 'pair', className: 'main', hidden: true});
element('cancel').before(pairButton);

// The tone is busy, good, warn or bad. The digits are those of a pairing that waits for a yes.
function show({tone, title, step = '', lines = [], percent = 0, cancellable = false, digits = null}) {
  pairButton.hidden = !digits;
  if (digits && pairButton.value !== digits) {
    Object.assign(pairButton, {value: digits, textContent: `The unit shows ${digits} too`});
  }
  element('work').hidden = false;
  element('work').className = tone;
  if (element('work-title').textContent !== title) element('work-title').textContent = title;
  element('work-step').textContent = step;
  element('work-bar').hidden = tone !== 'busy';
  element('work-bar').value = percent;
  element('cancel').hidden = !cancellable;
  element('close').hidden = tone === 'busy';
  element('work-lines').replaceChildren(
      ...lines.map(textContent => Object.assign(document.createElement('li'), {textContent})));
}

const showFailure = error => show({tone: 'bad', title: 'That did not work', step: error.message});

function describeStored(file) {
  const name = file.file.split('/').pop();
  return file.partial ? `What was received is kept as ${file.file}`
                      : `${name}: ${file.verdict}${file.reason ? `, ${file.reason}` : ''}`;
}

function showEnd(download) {
  const warning = download.files.find(file => file.warning)?.warning ?? '';
  const lines = [...download.files.map(describeStored), ...download.notes];
  if (download.state === 'done') {
    const authentic = download.files.every(file => file.verdict === 'authentic');
    const but = !authentic ? ', but not authentic' : warning ? ', but it withheld days' : '';
    show({tone: but ? 'warn' : 'good', title: `The ${download.of} is downloaded${but}`,
          step: warning, lines: lines.filter(line => line !== warning)});
  } else if (download.state === 'cancelled') {
    show({tone: 'warn', title: 'The download was cancelled', lines});
  } else {
    show({tone: 'bad', title: 'The download failed', step: download.message, lines});
  }
}

async function follow(download) {
  // So that the end is shown even if it comes between two pages.
  sessionStorage.setItem('following', 'yes');
  while (download.state === 'running') {
    const left = download.secondsLeft;
    const time = left === null ? '' : left < 90 ? `, ${left} s left` : `, ${Math.round(left / 60)} min left`;
    show({tone: 'busy', title: `Downloading the ${download.of}`, step: download.step + time,
          lines: download.notes, percent: download.percent, cancellable: true, digits: download.digits});
    await new Promise(resolve => setTimeout(resolve, POLL_MS));
    download = await call('GET', '/api/download');
  }
  sessionStorage.removeItem('following');
  if (download.state !== 'idle') showEnd(download);
}

async function upload(files) {
  const reports = [];
  for (const [index, file] of files.entries()) {
    show({tone: 'busy', title: 'Adding files', step: file.name, percent: 100 * index / files.length});
    try {
      for (const report of await call('POST', '/api/files', {name: file.name}, file)) reports.push(report);
    } catch (error) {
      reports.push({file: file.name, outcome: 'failed', reason: error.message});
    }
  }
  const count = outcome => reports.filter(report => report.outcome === outcome).length;
  const troubles = reports.filter(report => report.verdict !== 'authentic');
  const refused = count('skipped') + count('failed');
  show({tone: troubles.length ? 'warn' : 'good',
        title: `${count('added')} added, ${count('duplicate')} already there, ${refused} not taken`,
        lines: troubles.map(report => `${report.file}: ${report.verdict ?? report.outcome}, ${report.reason}`)});
}

document.addEventListener('submit', async event => {
  const form = event.target;
  if (form.method !== 'post') return;
  event.preventDefault();
  const button = event.submitter;
  if (button.dataset.ask && !confirm(button.dataset.ask)) return;
  const parameters = new FormData(form);
  if (button.name) parameters.set(button.name, button.value);
  try {
    const action = button.getAttribute('formaction') ?? form.getAttribute('action');
    const result = await call('POST', action, parameters);
    if (!result.state) return location.reload();
    const ended = follow(result);
    // The panel is above the form: this brings it into view, and makes Cancel the next stop.
    element('work').focus();
    await ended;
  } catch (error) {
    showFailure(error);
    element('work').focus();
  }
});

document.addEventListener('dragover', event => {
  if (!event.dataTransfer.types.includes('Files')) return;
  event.preventDefault();
  document.body.classList.add('dropping');
});
document.addEventListener('dragleave', () => document.body.classList.remove('dropping'));
document.addEventListener('drop', event => {
  document.body.classList.remove('dropping');
  if (event.dataTransfer.files.length === 0) return;
  event.preventDefault();
  scrollTo(0, 0);
  upload([...event.dataTransfer.files]);
});
element('files')?.addEventListener('change', async event => {
  await upload([...event.target.files]);
  event.target.value = '';
});
element('cancel').addEventListener('click', () => call('POST', '/api/download/cancel').catch(showFailure));
pairButton.addEventListener('click',
    () => call('POST', '/api/download/card', {digits: pairButton.value}).catch(showFailure));
element('close').addEventListener('click', () => location.reload());

const wasFollowing = sessionStorage.getItem('following');
call('GET', '/api/download')
    .then(download => (download.state === 'running' || wasFollowing) && follow(download))
    .catch(showFailure);
