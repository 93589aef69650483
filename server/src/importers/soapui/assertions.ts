// SoapUI's assertions as `@expect` lines.

import { quoted } from "../../base/wording";
import { asWord } from "../../requests/syntax/words";
import type { Block } from "../drafts";
import { isWellFormed, literal, onOneLine, patternOf, xpathString } from "../templates";
import type { Node } from "./document";
import { Groovy } from "./groovy";
import type { Properties } from "./properties";
import { isPlainPath, translatedXPath } from "./xpaths";

/** Gives the words after `@expect`, a line each. Undefined where there is no counterpart. */
type Translator = (configuration: Node, properties: Properties, request: Block) => string[] | undefined;

const TRANSLATORS = new Map<string, Translator>([
  ["SOAP Response", () => ["soap"]],
  // SoapUI stores each of these two under the other's name.
  ["SOAP Fault Assertion", () => ["no-fault"]],
  ["Not SOAP Fault Assertion", () => ["fault"]],
  [
    "Schema Compliance",
    (_, __, { directives }) => (directives.some((one) => one.startsWith("@contract")) ? ["valid"] : undefined),
  ],
  [
    "Response SLA Assertion",
    (node, properties) => [`time < ${inclusive(properties.expand(node.field("SLA") || "200"))}`],
  ],
  ["Valid HTTP Status Codes", (node, properties) => statusIn(properties.expand(node.field("codes")), "")],
  ["Invalid HTTP Status Codes", (node, properties) => statusIn(properties.expand(node.field("codes")), "not ")],
  ["Simple Contains", (node, properties) => [containment(node, properties, "")]],
  ["Simple NotContains", (node, properties) => [containment(node, properties, "not-")]],
  ["XPath Match", xpathMatch],
  ["XQuery Match", xpathMatch],
  ["MessageContentAssertion", messageContent],
  [
    "JsonPath Match",
    (node, properties) => [
      `json ${properties.expand(node.field("path"))} == "${properties.expand(node.field("content"))}"`,
    ],
  ],
  [
    "GroovyScriptAssertion",
    (node, properties) =>
      new Groovy(properties).read(node.field("scriptText"))?.settings.length === 0 ? [] : undefined,
  ],
]);

/** Adds a request step's expectations. In SoapUI a fault, or a page, fails a step only where an assertion says so. */
export function addExpectations(step: Node, properties: Properties, request: Block): void {
  const { file } = properties;
  const lines: string[] = [];
  for (const assertion of step.all("assertion")) {
    const [type, configuration] = [assertion.attribute("type"), assertion.at("configuration")];
    if (assertion.isDisabled) {
      request.comments.push(`# Disabled: the assertion ${literal(quoted(assertion.name || type))}.`);
      continue;
    }
    const translated = TRANSLATORS.get(type)?.(configuration, properties, request);
    const source = configuration
      .all()
      .flatMap(({ kind, text }) => (text.trim() ? (kind === "scriptText" ? text : `${kind}: ${text}`) : []));
    const advice =
      type === "Schema Compliance" ? 'Name the @contract, and add "@expect valid".' : "Write it as @expect lines.";
    if (translated) lines.push(...translated);
    else file.giveUp(`The assertion ${quoted(assertion.name || type)} was not translated.`, advice, source.join("\n"));
  }
  file.output.count("expectation", lines.length);
  if (!lines.some((line) => /^(?:soap|fault|no-fault)$/.test(line))) lines.unshift("answer");
  request.directives.push(...lines.map((line) => `@expect ${line}`));
}

function inclusive(limit: string): string {
  return /^\d+$/.test(limit) ? String(Number(limit) + 1) : limit;
}

function statusIn(codes: string, negation: string): string[] | undefined {
  const list = codes.split(/[\s,]+/).filter(Boolean);
  return list.length > 0 && list.every((code) => /^(?:\d{3}|\{\{.*\}\})$/.test(code))
    ? [`status ${negation}${list.join(", ")}`]
    : undefined;
}

function containment(node: Node, properties: Properties, negation: string): string {
  const token = properties.expand(node.at("token").text);
  const flags = node.field("ignoreCase") === "true" ? "(?i)" : "";
  // Its regular expression must match the whole response.
  if (node.field("useRegEx") === "true")
    return `${negation}matches ${asWord(`${flags}^(?:${token.replace(/^\(\?\w+\)/, "")})$`.replace(/^/, /^\(\?\w+\)/.exec(token)?.[0] ?? ""))}`;
  if (flags === "" && !/[\r\n]/.test(token)) return `${negation}contains ${xpathString(token)}`;
  return `${negation}matches ${xpathString(flags + patternOf(token).replace(/\r\n?|\n/g, "\\r?\\n"))}`;
}

function xpathMatch(node: Node, properties: Properties, { body }: Block): string[] | undefined {
  const path = translatedXPath(properties.expand(node.at("path").text), body);
  const content = properties.expand(node.at("content").text);
  const hasWildcards = node.field("allowWildcards") === "true";
  if (path === undefined) return undefined;
  if (content.trim().startsWith("<") && isWellFormed(content.trim())) {
    const xml = content
      .replace(/<\?xml[^>]*>|<!--[^]*?-->/g, "")
      .replace(/>\s+</g, "><")
      .trim();
    const oneLine = xml.replace(/<[^>]*>|[^<]+/g, (part) =>
      part.startsWith("<") ? onOneLine(part) : part.replace(/\r?\n/g, "&#10;"),
    );
    return [`xml ${path} == ${hasWildcards ? oneLine : oneLine.replaceAll("*", "\\*")}`];
  }
  const value = isPlainPath(path) ? path : `(${path}) ! string()`;
  if (hasWildcards && content.includes("*"))
    return [
      `xpath (${value})[matches(., ${xpathString(`^${patternOf(content).replaceAll("\\*", "[\\s\\S]*").replace(/\r?\n/g, "\\n")}$`)})] => exists()`,
    ];
  if (/[\r\n]/.test(content))
    return [`xpath (${path}) ! normalize-space() = ${xpathString(content.trim().replace(/\s+/g, " "))}`];
  if (/^count\([^()]*\)$/.test(path) && /^\d+$/.test(content)) return [`xpath ${path} = ${content}`];
  return [`xpath ${value} = ${xpathString(content)}`];
}

function messageContent(node: Node, properties: Properties, { body }: Block): string[] | undefined {
  const lines = node
    .all("elements")
    .filter((row) => row.field("enabled") === "true")
    .map((row) => {
      const path = translatedXPath(literal(row.field("xpath")), body);
      const [operator, expected] = [row.field("operator") || "=", properties.expand(row.at("expectedValue").text)];
      if (path === undefined || /[\r\n]/.test(expected)) return undefined;
      if (/^(?:not )?exists$/.test(operator)) return `xpath ${operator === "exists" ? "exists" : "empty"}(${path})`;
      const isNumber = row.field("numberType") === "true" && /^-?\d+(?:\.\d+)?$/.test(expected);
      return /^(?:!?=|[<>]=?)$/.test(operator)
        ? `xpath ${path} ${operator} ${isNumber ? expected : xpathString(expected)}`
        : undefined;
    });
  return lines.every((line) => line !== undefined) ? lines : undefined;
}
