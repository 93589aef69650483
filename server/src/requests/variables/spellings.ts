// The ways in which a value may be written when a server repeats it.

/** A shorter secret would be found all over any text. */
export const DISTINCTIVE = 6;
/** Up to this length, letters and digits are looked for in their escapes too. */
const SHORT = 128;
const LONGEST_PATTERN = 8000;
/** The most characters that the spelling of one takes. */
export const WIDEST_ESCAPE = 28;

const ENTITIES: Readonly<Record<string, string>> = { "&": "amp", "<": "lt", ">": "gt", '"': "quot", "'": "apos" };
const BACKSLASHED: Readonly<Record<string, string>> = { "\n": "n", "\r": "r", "\t": "t" };

/** Those that recode the value as a whole. */
export function recodingsOf(value: string): string[] {
  const bytes = Buffer.from(value);
  const hex = bytes.toString("hex");
  const base64 = [bytes, Buffer.from(value, "utf16le")].flatMap(inBase64);
  // A word in another letter case may be no secret at all.
  const cases = value.length >= 8 && /\P{L}/u.test(value) ? [value.toUpperCase(), value.toLowerCase()] : [];
  const derived = [...base64, ...base64.map((text) => text.replaceAll("+", "-").replaceAll("/", "_"))];
  return [
    value,
    value.trim(),
    bytes.toString("base64"),
    ...cases,
    ...addressForms(value),
    ...(value.length < 4 ? [] : derived.filter(({ length }) => length >= DISTINCTIVE)),
    ...(value.length < DISTINCTIVE ? [] : [hex, hex.toUpperCase(), hex.toUpperCase().replace(/..(?!$)/g, "$&-")]),
  ];
}

/** Inside a longer base64 text, a value starts at one of three places in a group, and its edges mix with neighbours. */
function inBase64(bytes: Buffer): string[] {
  return [0, 1, 2].map((shift) => {
    const shifted = Buffer.concat([Buffer.alloc(shift), bytes]);
    return shifted.toString("base64").slice(Math.ceil((shift * 4) / 3), Math.floor((shifted.length * 4) / 3));
  });
}

/** An address is shown in its normal form, and by its host alone. */
function addressForms(value: string): string[] {
  if (!/^https?:\/\//i.test(value) || !URL.canParse(value)) return [];
  const { href, host } = new URL(value);
  return [href.replace(/\/$/, ""), host];
}

/** Each finds a text with any of its characters escaped, once or twice, for XML, HTML, a URL, JSON or mail. */
export function escapedPatternsOf(text: string): RegExp[] {
  const characters = [...text];
  // A regular expression has a limit on its size, so a long text is found piece by piece.
  const sources = characters.map((one) => (characters.length > SHORT && /[a-z\d]/i.test(one) ? one : anyEscapeOf(one)));
  const pieces = [""];
  for (const [index, source] of sources.entries()) {
    const isFull = (pieces.at(-1)?.length ?? 0) > LONGEST_PATTERN && sources.length - index > 16;
    pieces.push(isFull ? source : pieces.pop() + source);
  }
  return pieces.map((source) => new RegExp(source, "g"));
}

function anyEscapeOf(character: string): string {
  const point = character.codePointAt(0) ?? 0;
  const bytes = [...Buffer.from(character)];
  const units = character.split("").map((unit) => unit.charCodeAt(0));
  const hex = (value: number, width: number): string =>
    value
      .toString(16)
      .padStart(width, "0")
      .replace(/[a-f]/g, (digit) => `[${digit}${digit.toUpperCase()}]`);
  const literal = (codes: number[]): string => codes.map((code) => `\\u${code.toString(16).padStart(4, "0")}`).join("");
  // HTML has names for letters beyond ASCII, too many to list.
  const name = ENTITIES[character] ?? (point > 127 ? "[A-Za-z]{2,8}" : undefined);
  const isPlain = /[a-z\d]/i.test(character);
  const spellings = [
    `&(?:amp;){0,2}(?:#0{0,4}${point}|#[xX]0{0,4}${hex(point, 1)}${name ? `|${name}` : ""});`,
    bytes.map((byte) => `(?:%(?:25)?|=)${hex(byte, 2)}`).join(""),
    units.map((unit) => `(?:\\\\{1,2}|%)u${hex(unit, 4)}`).join(""),
    ...(point > 127 && point < 256 ? [`(?:%|\\\\x)${hex(point, 2)}`] : []),
    // UTF-8 that was read as Latin-1.
    ...(point > 127 ? [literal(bytes)] : []),
    ...(BACKSLASHED[character] ? [`\\\\${BACKSLASHED[character]}`] : []),
    ...(isPlain ? [] : [`\\\\${literal(units)}`]),
    ...(/["']/.test(character) ? [literal([point, point])] : []),
    ...(character === " " ? ["\\+"] : /\p{Cc}/u.test(character) ? [" "] : []),
    literal(units),
  ];
  return `(?:${spellings.join("|")})`;
}
