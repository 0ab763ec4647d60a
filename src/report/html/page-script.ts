// The script of a saved page. scripts/build-page.js bundles it into a string; no module imports it.
import { DATA_ID, type Report } from './report.js';
import { showReport } from './view/show-report.js';

const report: Report = JSON.parse(document.getElementById(DATA_ID)?.textContent ?? '');
showReport(report, document.querySelector('main') ?? document.body, document.documentElement);
