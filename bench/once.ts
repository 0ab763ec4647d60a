// once TOOL SCENARIO: one measurement in this process, printed as a line of JSON.
import process from 'node:process';
import { SCENARIOS, type Scenario, type ScenarioName } from './scenarios/scenarios.js';
import { TOOLS, type ToolName } from './tools.js';

const [tool, name] = process.argv.slice(2) as [ToolName, ScenarioName];
const scenario: Scenario = SCENARIOS[name];
const startMs = performance.now();
const readings = await TOOLS[tool].read(scenario);
const seconds = (performance.now() - startMs) / 1000;
console.log(JSON.stringify({ seconds, 'RSS MB': process.resourceUsage().maxRSS / 1024, ...scenario.score(readings) }));
