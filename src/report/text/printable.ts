/** Characters that move the cursor, start an escape sequence or reverse the direction of what follows. */
const CONTROLS = /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Users' text on one line, with control characters spelt out (`\n`, `\u001b`) so that none takes effect. */
export function printable(text: string): string {
  return text.replace(CONTROLS, (character) => {
    const named = '\n\r\t'.indexOf(character);
    return named >= 0 ? `\\${'nrt'[named]}` : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}
