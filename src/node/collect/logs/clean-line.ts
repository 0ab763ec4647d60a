/**
 * Terminal escape sequences (ECMA-48), then stray byte-order marks. `util.stripVTControlCharacters` is not enough: it
 * leaves parts of `38:5:1` colours and of window titles behind, and those read as assignments.
 */
// biome-ignore lint/suspicious/noControlCharactersInRegex: control characters are what this removes
const INVISIBLE = /\x1b(?:\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b]*(?:\x07|\x1b\\)|[ -/]*[0-~])|\ufeff/g;

/** Moves the cursor to the first column, as a carriage return does. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: an escape sequence starts with a control character
const TO_FIRST_COLUMN = /\x1b\[[01]?G/g;

/** Only text with one of these needs cleaning. Four searches of a long log are quicker than one pattern. */
const CONTROLS = ['\b', '\r', '\x1b', '\ufeff'];
const needsCleaning = (text: string): boolean => CONTROLS.some((control) => text.includes(control));

/** Normalising leaves text without these as it is, and is slow to find that out. */
const MAY_COMBINE = /[^\0-\u02ff]/;

/** A text with `\n` line ends, and every line cleaned. */
export function cleanText(text: string, lineEnd = '\n'): string {
  const clean = needsCleaning(text) ? text.split(lineEnd).map(cleanLine).join('\n') : text;
  // macOS writes `ö` as two characters; both spellings must give the same key.
  return MAY_COMBINE.test(clean) ? clean.normalize() : clean;
}

/** A line without colour codes or a CRLF's carriage return. Of a redrawn progress line, the last state is kept. */
export function cleanLine(line: string): string {
  if (!needsCleaning(line)) return line;
  const visible = line.replace(TO_FIRST_COLUMN, '\r').replace(INVISIBLE, '');
  // States that only blank the line, and the empty one after a CRLF's carriage return, are passed over.
  const lastShown = visible.trimEnd().length;
  const end = visible.indexOf('\r', lastShown);
  const shown = visible.slice(visible.lastIndexOf('\r', lastShown - 1) + 1, end < 0 ? undefined : end);
  return shown.includes('\b') ? applyBackspaces(shown) : shown;
}

function applyBackspaces(line: string): string {
  const kept: string[] = [];
  for (const character of line) {
    if (character === '\b') kept.pop();
    else kept.push(character);
  }
  return kept.join('');
}
