// In your own app, import from 'sweepbench/html'.
import { renderReport } from '../../dist/html.js';

const [run, stop, progress, status, report] = ['run', 'stop', 'progress', 'status', 'report'].map((id) =>
  document.getElementById(id),
);
let worker;

function showProgress({ done, total, remainingMs }) {
  progress.max = total;
  // Points take turns, so the first finishes late. Until then a bar with no value shows that work is going on.
  if (done === 0) progress.removeAttribute('value');
  else progress.value = done;
  const left = remainingMs === null ? '' : `, about ${Math.ceil(remainingMs / 1000)} s left`;
  status.textContent = `${done} of ${total} points${left}`;
}

function finish(message) {
  worker.terminate();
  if (!progress.hasAttribute('value')) progress.value = 0;
  status.textContent = message;
  run.disabled = false;
  stop.disabled = true;
  run.focus();
}

run.addEventListener('click', () => {
  // A new worker each time, so that no run inherits the optimised code of the one before.
  worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
  worker.addEventListener('error', (event) =>
    finish(`The worker failed: ${event.message ?? 'it could not be loaded'}`),
  );
  worker.addEventListener('message', ({ data }) => {
    if (data.progress) showProgress(data.progress);
    if (data.error) finish(`The sweep failed: ${data.error}`);
    if (data.result) {
      finish(data.result.complete ? 'Finished.' : 'Stopped.');
      // Drawing waits until the end, since it would compete with the sweep for the processor.
      renderReport(data.result, report);
    }
  });
  worker.postMessage('run');
  run.disabled = true;
  stop.disabled = false;
  stop.focus();
});

// Asking, where terminate() would not, keeps the points that are finished.
stop.addEventListener('click', () => worker.postMessage('stop'));
