// `@expect json PATH [OPERATOR VALUE]` and `@expect header NAME [OPERATOR VALUE]`.
import { Failure } from "../../base/problem";
import { listOf, quoted } from "../../base/wording";
import { headerValues } from "../../http/headers";
import type { ExpectationResult } from "./outcome";
import { jsonValues, type Selectable } from "./selection";

const SUBJECT = /^(?:\[(?:'[^']*'|"[^"]*"|\[[^\]]*\]|[^[\]'"])*\]|[^\s=!<>:[])*/;
const CONDITION = /^(==?|!=|[<>]=?|:|(?:contains|matches)(?=\s))?\s*(?:"(.*)"|'(.*)'|(.*))$/s;
const NUMBER = /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;

/** Passes where any of the values that are found does; with `!=`, where all do. */
export async function testValues(
  kind: "json" | "header",
  test: string,
  response: Selectable,
): Promise<Pick<ExpectationResult, "passed" | "expected" | "actual">> {
  const subject = SUBJECT.exec(test)?.[0] ?? "";
  const condition = test.slice(subject.length).trim();
  const [, operator = "==", double, single, bare = ""] = CONDITION.exec(condition) ?? [];
  const expected = `${kind} ${test}`;
  try {
    const values = kind === "json" ? await jsonValues(response, subject) : headerValues(response.headers, subject);
    const fits = (value: string): boolean =>
      condition === ""
        ? kind === "header" || !/^(?:false|null)$/.test(value)
        : holds(value, operator, double ?? single ?? bare);
    const passed = values.length > 0 && (operator === "!=" ? values.every(fits) : values.some(fits));
    return {
      passed,
      expected,
      actual:
        listOf(
          values.map((value) => quoted(value, 200)),
          "and",
          5,
        ) || "nothing",
    };
  } catch (error) {
    if (!(error instanceof Failure || error instanceof SyntaxError)) throw error;
    return { passed: false, expected, actual: `an error. ${error.message}` };
  }
}

function holds(value: string, operator: string, wanted: string): boolean {
  if (operator === "contains") return value.includes(wanted);
  if (operator === "matches") return new RegExp(wanted).test(value);
  const areNumbers = NUMBER.test(value) && NUMBER.test(wanted);
  // Long ids that differ may be one floating-point number.
  const areWhole = areNumbers && !/[.e]/i.test(value + wanted);
  const [left, right] = [value, wanted].map((text) => (areWhole ? BigInt(text) : areNumbers ? Number(text) : text)) as [
    number,
    number,
  ];
  if (operator.startsWith("<") || operator.startsWith(">")) {
    if (NUMBER.test(wanted) && !areNumbers) return false;
    return left === right ? operator.endsWith("=") : left < right === operator.startsWith("<");
  }
  return (left === right) === (operator !== "!=");
}

export function testText(
  kind: "contains" | "not-contains" | "matches" | "not-matches",
  written: string,
  body: string,
): Pick<ExpectationResult, "passed" | "expected" | "actual"> {
  const [isWanted, isPattern] = [!kind.startsWith("not-"), kind.endsWith("matches")];
  const expected = `a response ${isWanted ? "with" : "without"} ${isPattern ? "a match for " : ""}${quoted(written, 200)}`;
  // Other tools' patterns give their flags at the start.
  const [start = ""] = /^(?:\(\?[ims]+\))*/.exec(written) ?? [];
  try {
    const flags = [...new Set(`s${start.replace(/[(?)]/g, "")}`)].join("");
    const at = isPattern ? body.search(new RegExp(written.slice(start.length), flags)) : body.indexOf(written);
    const actual = at < 0 ? "one without" : `one with ${quoted(body.slice(Math.max(0, at - 20)), 120)}`;
    return { passed: at >= 0 === isWanted, expected, actual };
  } catch (error) {
    return { passed: false, expected, actual: `an error. ${(error as SyntaxError).message}` };
  }
}
