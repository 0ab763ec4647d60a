// once TOOL SUITE: a tool's readings of one suite in this process, printed as a line of JSON.
import { TOOLS, type ToolName } from '../tools.js';
import { casesOf } from './suites.js';

const make = Object.values(await casesOf(process.argv[3])).map((work) => () => work);
console.log(JSON.stringify(await TOOLS[process.argv[2] as ToolName].read({ make, score: () => ({}) })));
