import { positionAt } from "../../base/lines";
import { Failure, type Problem } from "../../base/problem";
import type { Source } from "../../base/source";
import { counted, listOf, quoted } from "../../base/wording";
import type { Fault } from "../../soap/faults";
import { inlineReferences } from "../../soap/inline";
import { splitName } from "../../xml/names";
import { parseXml } from "../../xml/parser/parse";
import { walk, type XmlElement } from "../../xml/tree";
import type { XPath } from "../../xpath/xpath";
import { type KeywordOf, keywordOf, STATUS_LIST } from "../syntax/directive-table";
import type { Directive } from "../syntax/model";
import type { Capture, ExpectationResult } from "./outcome";
import type { Received } from "./receive";
import { firstHeaderValue, firstJsonValue, type Selectable } from "./selection";
import { testText, testValues } from "./value-tests";
import { differenceIn } from "./xml-match";

/** What expectations are held against. */
export interface Evidence {
  readonly received: Received;
  readonly ms: number;
  /** See `whyNotSoap`. */
  readonly notSoap: string | undefined;
  /** The response's errors by its contract, or why they cannot be known. */
  readonly invalid: readonly Problem[] | string;
  /** Undefined where the response is not XML, or no directive needs it. */
  readonly xpath: XPath | undefined;
}

type Comparison = Pick<ExpectationResult, "passed" | "expected" | "actual">;

/** SOAP-encoded references are replaced by their values first. */
export async function xpathOn(
  { document, envelope }: Pick<Received, "document" | "envelope">,
  request: XmlElement | undefined,
): Promise<XPath | undefined> {
  if (!document?.root) return undefined;
  const { XPath } = await import("../../xpath/xpath");
  const inlined = envelope && inlineReferences(envelope);
  return new XPath(inlined === undefined ? document : parseXml(inlined), request);
}

export async function evaluateExpectation(
  file: Source,
  directive: Directive,
  evidence: Evidence,
): Promise<ExpectationResult> {
  const text = file.text.slice(directive.nameRange.end, directive.end).trim();
  const argument = directive.arguments[0]?.value.text;
  const line = positionAt(file, directive.start).line + 1;
  return { line, text, ...(await compare(keywordOf(directive, "expect") ?? "xpath", argument, evidence)) };
}

async function compare(
  keyword: KeywordOf<"expect">,
  argument: string | undefined,
  evidence: Evidence,
): Promise<Comparison> {
  const { received, ms, notSoap, invalid } = evidence;
  const { fault, response } = received;
  const codes = fault && [fault.code, ...fault.subcodes].map(({ written }) => written).join(" / ");
  const came = fault
    ? `the fault ${codes}: ${quoted(fault.reason, 200)}`
    : notSoap
      ? `no SOAP answer (status ${response.status})`
      : "no fault";
  switch (keyword) {
    case "status":
      return {
        passed: isAmong(response.status, argument ?? ""),
        expected: `status ${argument}`,
        actual: `status ${response.status}`,
      };
    case "answer":
      return { passed: true, expected: "an answer", actual: came };
    case "soap":
      return { passed: !notSoap, expected: "a SOAP answer", actual: came };
    case "contains":
    case "not-contains":
    case "matches":
    case "not-matches":
      return testText(keyword, argument ?? "", response.body);
    case "xml":
      return compareXml(argument ?? "", evidence.xpath);
    case "no-fault":
      return { passed: !fault && !notSoap, expected: "no fault", actual: came };
    case "fault": {
      const passed = fault !== undefined && (argument === undefined || hasCode(fault, argument));
      return { passed, expected: argument === undefined ? "a fault" : `the fault ${argument}`, actual: came };
    }
    case "time":
      return { passed: ms < Number(argument), expected: `less than ${argument} ms`, actual: `${ms} ms` };
    case "valid": {
      const expected = "a response that is valid by the contract";
      if (typeof invalid === "string") return { passed: false, expected, actual: invalid };
      const [first] = invalid;
      return {
        passed: !first,
        expected,
        actual: first ? `${counted(invalid.length, "error")}: ${first.message}` : "a valid one",
      };
    }
    case "json":
    case "header":
      return testValues(keyword, argument ?? "", response);
    case "xpath":
      return evaluateXPath(argument ?? "", evidence.xpath);
  }
}

function isAmong(status: number, list: string): boolean {
  const [, not, codes = ""] = STATUS_LIST.exec(list) ?? [];
  const isListed = codes
    .split(/[\s,]+/)
    .some((code) => new RegExp(`^${code.replace(/x/gi, ".")}$`).test(String(status)));
  return codes !== "" && isListed !== (not !== undefined);
}

function compareXml(expected: string, xpath: XPath | undefined): Comparison {
  try {
    const difference = xpath ? differenceIn(expected, xpath) : "a response that is not XML";
    return { passed: difference === undefined, expected, actual: difference ?? "that" };
  } catch (error) {
    if (error instanceof Failure) return { passed: false, expected, actual: `an error. ${error.message}` };
    throw error;
  }
}

/** The two versions of SOAP have different names for the same two codes. */
const SAME_CODES = new Map([
  ["Sender", "Client"],
  ["Receiver", "Server"],
]);

/** Prefixes are the server's choice and do not count. SOAP 1.1 §4.4.1: `Client` covers `Client.Authentication`. */
function hasCode({ code, subcodes }: Fault, written: string): boolean {
  const usual = (name: string): string => SAME_CODES.get(name) ?? name;
  const wanted = usual(splitName(written).localName);
  return [code, ...subcodes].some(({ localName }) => `${usual(localName)}.`.startsWith(`${wanted}.`));
}

function evaluateXPath(expression: string, xpath: XPath | undefined): Comparison {
  const expected = expression;
  if (!xpath) return { passed: false, expected, actual: "a response that is not XML" };
  try {
    if (xpath.test(expression)) return { passed: true, expected, actual: "true" };
    const subject = subjectOf(expression);
    const values = xpath.strings(subject);
    const shown =
      listOf(
        values.map((value) => quoted(value, 200)),
        "and",
        5,
      ) || nothingIn(subject, xpath);
    return { passed: false, expected, actual: subject === expression && values.length > 0 ? values.join() : shown };
  } catch (error) {
    if (error instanceof Failure) return { passed: false, expected, actual: `an error. ${error.message}` };
    throw error;
  }
}

/** What a test is about, to show its value: the left side of a comparison, or the first argument of a string test. */
function subjectOf(expression: string): string {
  let depth = 0;
  const opening = /^(?:contains|starts-with|ends-with|matches)\s*\(/.exec(expression)?.[0] ?? "";
  const ends: number[] = [];
  const tokens =
    /"[^"]*"|'[^']*'|=>|<<|>>|:=|[()[\]{},]|[!<>]?=|[<>]|(?<=\s)(?:eq|ne|[lg][te]|and|or|satisfies|return|then)(?=\s)/g;
  for (const { 0: token, index } of expression.matchAll(tokens)) {
    if (/^[([{]$/.test(token)) depth++;
    else if (/^[)\]}]$/.test(token)) depth--;
    else if (depth === 0 && /^(?:and|or|satisfies|return|then|,)$/.test(token)) return expression;
    else if (opening ? depth === 1 && token === "," : depth === 0 && !/^(?:["']|=>|<<|>>|:=)/.test(token))
      ends.push(index);
  }
  return expression.slice(ends.length > 0 ? opening.length : 0, ends[0]);
}

/** The usual cause is a name without a prefix for an element in a namespace. */
export function nothingIn(expression: string, { document: { root } }: XPath): string {
  const bare = new Set(
    [...expression.matchAll(/(?<=\/)[\p{L}_][\p{L}\p{N}_.-]*(?![\p{L}\p{N}_.:(-])/gu)].map(([name]) => name),
  );
  let qualified: string | undefined;
  if (root)
    walk(
      root,
      ({ localName, namespace }) => void (qualified ??= namespace && bare.has(localName) ? localName : undefined),
    );
  return qualified ? `nothing (<${qualified}> is in a namespace: write *:${qualified})` : "nothing";
}

/** Of several items, the first counts. Fails where there is none. */
export function firstXPathValue(expression: string, xpath: XPath | undefined): string {
  if (!xpath) throw new Failure('The response is not XML. For JSON, write "json $.name".');
  const [value] = xpath.strings(expression);
  if (value === undefined) throw new Failure(`The expression finds ${nothingIn(expression, xpath)}.`);
  return value;
}

/** `fault` says why there is no value. Without a `message`, only XPath is read. */
export async function capture(
  file: Source,
  directive: Directive,
  xpath: XPath | undefined,
  message?: Selectable,
): Promise<Capture & { fault?: string }> {
  const [name = "", expression = ""] = directive.arguments.map(({ value }) => value.text);
  const found = { line: positionAt(file, directive.start).line + 1, name, value: undefined };
  const [, header, path] = /^header\s+([\w-]+)$|^(?:json\s+(?=[\w$[])|(?=\$[.[]))(.+)/i.exec(expression) ?? [];
  try {
    if (message && header) return { ...found, value: firstHeaderValue(message, header) };
    return {
      ...found,
      value: message && path ? await firstJsonValue(message, path) : firstXPathValue(expression, xpath),
    };
  } catch (error) {
    if (error instanceof Failure) return { ...found, fault: error.message };
    throw error;
  }
}
