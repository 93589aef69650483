// Functions and Operators §7 and §8.

import { tokensOf } from "../../xml/white-space";
import { type Atomic, integer, stringValue } from "./atomics";
import { fail } from "./errors";
import { contextItem, EMPTY, type Focus, type Items, stringOf } from "./items";
import { compareText } from "./operators";
import { matchesIn, type Regex, regexOf } from "./regex";
import { declare, given, number, sliced, text } from "./signatures";

export const TEXT_FUNCTIONS = declare({
  "concat(atomic?, atomic?, ...)": (args, focus) => args.map(([value]) => stringOf(value, focus)).join(""),
  "string-join(string*, string)": ([parts = EMPTY, glue], { budget }) => {
    budget.spend(parts.length * text(glue).length);
    return parts.map((part) => (part as Atomic).value as string).join(text(glue));
  },
  "substring(string?, double, [double])": ([whole, start, length]) => sliced([...text(whole)], start, length).join(""),
  "string-length([string?])": ([whole], focus) =>
    integer(textOrContext(whole, focus).replace(/[\uDC00-\uDFFF]/g, "").length),
  "normalize-space([string?])": ([whole], focus) => tokensOf(textOrContext(whole, focus)).join(" "),
  "normalize-unicode(string?, [string])": ([whole, named]) => {
    const form = named ? text(named).trim().toUpperCase() : "NFC";
    if (form === "") return text(whole);
    return /^NFK?[CD]$/.test(form)
      ? text(whole).normalize(form)
      : fail("normalize-unicode() knows only NFC, NFD, NFKC and NFKD");
  },
  "upper-case(string?)": ([whole]) => text(whole).toUpperCase(),
  "lower-case(string?)": ([whole]) => text(whole).toLowerCase(),
  "translate(string?, string, string)": ([whole, from, to]) => {
    const targets = [...text(to)];
    const map = new Map(
      [...text(from)].map((character, index) => [character, targets[index] ?? ""] as const).reverse(),
    );
    return [...text(whole)].map((character) => map.get(character) ?? character).join("");
  },
  "contains(string?, string?, [collation])": ([whole, part]) => text(whole).includes(text(part)),
  "starts-with(string?, string?, [collation])": ([whole, part]) => text(whole).startsWith(text(part)),
  "ends-with(string?, string?, [collation])": ([whole, part]) => text(whole).endsWith(text(part)),
  "substring-before(string?, string?, [collation])": ([whole, part]) =>
    text(whole).slice(0, Math.max(0, text(whole).indexOf(text(part)))),
  "substring-after(string?, string?, [collation])": ([whole, part]) => {
    const index = text(whole).indexOf(text(part));
    return index < 0 ? "" : text(whole).slice(index + text(part).length);
  },
  "compare(string?, string?, [collation])": ([a, b]) =>
    given(a, () => given(b, () => integer(compareText(text(a), text(b))))),
  "codepoint-equal(string?, string?)": ([a, b]) => given(a, () => given(b, () => text(a) === text(b))),
  "string-to-codepoints(string?)": ([whole], { budget }) => {
    budget.spend(text(whole).length * 4);
    return [...text(whole)].map((character) => integer(character.codePointAt(0) ?? 0));
  },
  "codepoints-to-string(integer*)": ([codes = EMPTY]) => codes.map((code) => characterOf(number([code]))).join(""),
  "encode-for-uri(string?)": ([whole]) => escaped(text(whole), /[^\w.~-]+/g),
  "iri-to-uri(string?)": ([whole]) => escaped(text(whole), /[^!-~]+|[<>"{}|\\^`]/g),
  "escape-html-uri(string?)": ([whole]) => escaped(text(whole), /[^ -~]+/g),
  "resolve-uri(string?, [string])": ([relative, written], { host }) =>
    given(relative, () => {
      const base = written ? text(written) : host.document.uri;
      if (!URL.canParse(text(relative), base)) fail("resolve-uri() is given something that is not a URI");
      return stringValue(new URL(text(relative), base).href, "anyURI");
    }),
  "matches(string?, string, [string])": ([whole, pattern, flags], { budget }) =>
    !matchesIn(regexOf(text(pattern), text(flags), budget), text(whole), budget).next().done,
  "replace(string?, string, string, [string])": ([whole, pattern, replacement, flags], focus) =>
    replaced(text(whole), consuming(pattern, flags, focus), text(replacement), focus),
  "tokenize(string?, string, [string])": ([argument, pattern, flags], focus) => {
    const whole = text(argument);
    const tokens: Atomic[] = [];
    let done = 0;
    for (const [start, end = 0] of matchesIn(consuming(pattern, flags, focus), whole, focus.budget)) {
      tokens.push(stringValue(whole.slice(done, start)));
      done = end;
    }
    return whole === "" ? EMPTY : [...tokens, stringValue(whole.slice(done))];
  },
});

function textOrContext(argument: Items | undefined, focus: Focus): string {
  return argument ? text(argument) : stringOf(contextItem(focus), focus);
}

function characterOf(code: number): string {
  const isAllowed =
    code > 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) && code !== 0xfffe && code !== 0xffff;
  return isAllowed ? String.fromCodePoint(code) : fail(`${code} is not the number of an XML character`);
}

function escaped(whole: string, unsafe: RegExp): string {
  return whole.replace(unsafe, (run) => Buffer.from(run).toString("hex").toUpperCase().replace(/../g, "%$&"));
}

function consuming(pattern: Items | undefined, flags: Items | undefined, { budget }: Focus): Regex {
  const regex = regexOf(text(pattern), text(flags), budget);
  return matchesIn(regex, "", budget).next().done
    ? regex
    : fail("a pattern that splits or replaces matches the empty string");
}

function replaced(whole: string, regex: Regex, replacement: string, { budget }: Focus): string {
  if (/[\\$]/.test(replacement.replace(/\\[\\$]|\$\d/g, ""))) fail("a replacement has a \\ or a $ that is not escaped");
  let result = "";
  let done = 0;
  for (const bounds of matchesIn(regex, whole, budget)) {
    budget.spend(replacement.length);
    const filled = replacement.replace(/\\(.)|\$(\d+)/g, (_, plain: string | undefined, digits: string) => {
      if (plain) return plain;
      let length = digits.length;
      while (length > 1 && Number(digits.slice(0, length)) > regex.groups) length--;
      const group = Number(digits.slice(0, length));
      const part = whole.slice(bounds[2 * group] ?? 0, bounds[2 * group + 1] ?? 0);
      budget.spend(part.length);
      return part + digits.slice(length);
    });
    result += whole.slice(done, bounds[0]) + filled;
    done = bounds[1] ?? 0;
  }
  return result + whole.slice(done);
}
