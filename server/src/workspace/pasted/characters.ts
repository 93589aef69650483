// Characters that look like others or cannot be seen, and how a message names them.

import type { Problem } from "../../base/problem";
import { textOf } from "../../base/spans";
import { codePoint, listOf } from "../../base/wording";

/** Each of these is the inside of a character class. */
export const SPACES = "\\u0085\\u00a0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000";
export const INVISIBLES = "\\u00ad\\u180e\\u200b-\\u200f\\u202a-\\u202e\\u2060-\\u2064\\u2066-\\u2069\\ufeff";
export const DASHES = "\\u2010-\\u2015\\u2212";
export const DOUBLE_QUOTES = "\\u201c-\\u201f\\u2033\\u00ab\\u00bb\\uff02";
export const SINGLE_QUOTES = "\\u2018-\\u201b\\u2032\\uff07";
const FULL_WIDTH = "\\uff01-\\uff5e";

const KINDS = (
  [
    ["\\u00a0\\u202f", "no-break space", " "],
    ["\\u0085\\u2028\\u2029", "line separator", "\n"],
    [SPACES, "typographic space", " "],
    ["\\u00ad", "soft hyphen", ""],
    ["\\u200b", "zero-width space", ""],
    ["\\ufeff", "byte-order mark", ""],
    [INVISIBLES, "invisible character", ""],
    [DASHES, "typographic dash", "-"],
    [DOUBLE_QUOTES, "typographic quote", '"'],
    [SINGLE_QUOTES, "typographic quote", "'"],
    [FULL_WIDTH, "full-width sign", undefined],
  ] as const
).map(([members, name, plain]) => ({ pattern: new RegExp(`[${members}]`), name, plain }));

/** What a keyboard would have typed in its place. */
export function plainFormOf(character: string): string {
  const kind = KINDS.find(({ pattern }) => pattern.test(character));
  return kind ? (kind.plain ?? character.normalize("NFKC")) : character;
}

/** Such as "no-break space". */
export function kindOf(character: string): string {
  return KINDS.find(({ pattern }) => pattern.test(character))?.name ?? "sign";
}

/** Persian and Indian scripts need joiners between their letters, so only those beside ASCII count. */
const HIDDEN = new RegExp(
  `[${SPACES}]|(?<=[!-~])[${INVISIBLES}]|[${INVISIBLES}](?=[!-~])|(?<=\\w)[${DASHES}](?=\\w)|[${DASHES}](?=\\d)`,
  "g",
);
const LOOKALIKES = "аеорсухіјѕАВЕКМНОРСТХοΑΒΕΖΗΙΚΜΝΟΡΤΥΧ";
const LATIN_TWINS = "aeopcyxijsABEKMHOPCTXoABEZHIKMNOPTYX";
const LOOKALIKE = new RegExp(`(?<=[a-zA-Z])[${LOOKALIKES}]|[${LOOKALIKES}](?=[a-zA-Z])`, "g");

/** A message that quotes such a character reads as nonsense, as in `"id" is not "id"`. This adds what is there. */
export function withHiddenCharactersNamed(problem: Problem): Problem {
  const { message, span, replacements } = problem;
  if (!/[^\0-\x7f]/.test(message)) return problem;
  const hidden = [...new Set(message.match(HIDDEN))].map((one) => `the ${kindOf(one)} ${codePoint(one)}`);
  const letters = [...new Set(message.match(LOOKALIKE))].map((one) => {
    const script = /\p{Script=Greek}/u.test(one) ? "Greek" : "Cyrillic";
    return `the ${script} letter ${codePoint(one)}, which looks like "${LATIN_TWINS.charAt(LOOKALIKES.indexOf(one))}"`;
  });
  if (hidden.length + letters.length === 0) return problem;
  return {
    ...problem,
    message: `${message} The text here has ${listOf([...hidden, ...letters], "and", 4)}.`,
    replacements: replacements ?? retyped(textOf(span)),
  };
}

function retyped(written: string): string[] | undefined {
  const plain = `"${written}"`.replace(HIDDEN, plainFormOf).slice(1, -1);
  return plain === written ? undefined : [plain];
}
