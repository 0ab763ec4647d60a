import { licenceComment, pageScript, styleSheet } from './assets.generated.js';
import { prepareReport } from './prepare-report.js';
import { DATA_ID } from './report.js';
import type { Subject } from './subject.js';

/** The page needs nothing from outside, and has the browser hold it to that. */
const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

/** A result, a comparison or a history as one self-contained web page that works offline. Needs no DOM. */
export function toHTML(subject: Subject): string {
  const report = prepareReport(subject, 'toHTML');
  const title = escapeText(report.title);
  const sentences = [...report.notes, ...report.findings].map((sentence) => `<p>${escapeText(sentence)}</p>`);
  // With no "<" left in the data, nothing in it can close the element or open a comment.
  const data = JSON.stringify(report).replaceAll('<', '\\u003c');
  return `<!doctype html>
<html lang="en" class="sweepbench">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${title} · sweepbench</title>
<link rel="icon" href="data:,">
<style>${styleSheet}</style>
</head>
<body>
<noscript><h1>${title}</h1>${sentences.join('')}<p>The charts and tables need JavaScript.</p></noscript>
<main></main>
<script type="application/json" id="${DATA_ID}">${data}</script>
<script>
${licenceComment}
${pageScript}</script>
</body>
</html>
`;
}

function escapeText(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}
