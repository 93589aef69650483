// A mock service as answer files: one beside each contract that it serves.

import { quoted } from "../../base/wording";
import { ANSWER_SUFFIX } from "../../requests/syntax/answer-table";
import { asWord } from "../../requests/syntax/words";
import { MASK } from "../../requests/variables/secrets";
import { FileDraft } from "../drafts";
import type { Output } from "../output";
import { literal, xpathString } from "../templates";
import type { Node } from "./document";
import { Properties } from "./properties";
import { attachmentLines, contractLines, headersOf, messageText, type Project, type Service } from "./requests";
import { translatedXPath } from "./xpaths";

/** A response is given where the request has this value at this path. */
interface Rule {
  readonly path: string;
  readonly value: string;
  readonly response: string;
}

interface Dispatch {
  readonly rules: readonly Rule[];
  /** The response to all other requests. Undefined where they take turns. */
  readonly otherwise: string | undefined;
  /** Paths in the request, by the name under which a script hands them to the response. */
  readonly handed?: ReadonlyMap<string, string>;
}

export async function importMocks(project: Project, output: Output): Promise<void> {
  const served = new Set<string>();
  for (const mock of project.node.all("mockService")) {
    const files = new Map<string, Properties>();
    for (const operation of mock.all("mockOperation")) {
      const service = project.services.get(operation.attribute("interface"));
      const key = service?.contract?.path ?? "";
      const properties = files.get(key) ?? new Properties(newFile(mock, key, served, output), project.node.properties);
      if (!files.has(key)) properties.declare("#MockService", mock.properties);
      files.set(key, properties);
      await addAnswers(mock, operation, service, properties);
    }
    for (const { file } of files.values()) {
      for (const script of mock.all().filter(({ kind, text }) => kind.endsWith("Script") && text.trim()))
        file.giveUp(`The mock's ${script.kind} was not translated.`, "It does not run.", script.text);
      file.finish();
    }
  }
}

/** Only one mock of a contract can have the file beside it. */
function newFile(mock: Node, contract: string, served: Set<string>, output: Output): FileDraft {
  const isFirst = contract !== "" && served.size < served.add(contract).size;
  const path = isFirst ? contract.replace(/\.\w+$/, ANSWER_SUFFIX) : output.claim(["mocks"], mock.name, ANSWER_SUFFIX);
  const file = new FileDraft(output, path);
  const port = /^\d+$/.exec(mock.attribute("port"))?.[0] ?? "0";
  file.comment(
    `Start it with: castile mock ${contract || "CONTRACT"} --listen ${port}${isFirst ? "" : ` --answers ${path}`}`,
  );
  return file;
}

async function addAnswers(
  mock: Node,
  operation: Node,
  service: Service | undefined,
  properties: Properties,
): Promise<void> {
  const { file } = properties;
  const responses = operation.all("response");
  const bound =
    service?.node.all("operation").find(({ name }) => name === operation.attribute("operation")) ?? operation.at("");
  const { rules, otherwise, handed = new Map<string, string>() } = dispatchOf(operation, properties);
  // The first answer whose condition holds is given, so they stand in the order of the rules.
  const rank = ({ name }: Node): number => rules.findIndex(({ response }) => response === name) + 1 || Infinity;
  for (const response of responses.toSorted((a, b) => rank(a) - rank(b) || 0)) {
    const text = messageText(response.at("responseContent"));
    const script = response.field("script");
    const own = script ? readScript(script) : undefined;
    if (script && !own) file.giveUp("The response's script was not translated.", "Use @when and @capture.", script);
    const captures: string[] = [];
    const capture = (name: string, path: string): string => {
      const variable = properties.newName(name);
      captures.push(`@capture ${variable} = ${xpathIn(path, text)}`);
      return `{{${variable}}}`;
    };
    for (const [name, path] of [...handed, ...(own?.handed ?? [])])
      if (text.includes(`\${${name}}`)) properties.set("", name, capture(name, path));
    const body = properties.expand(
      text.replace(/\$\{#Mock(?:Response#)?Request#([^}]*)\}/g, (_, path: string) => {
        const name = `request${captures.length + 1}`;
        properties.set("", name, capture(name, path));
        return `\${${name}}`;
      }),
    );
    const conditions = rules
      .filter((rule) => rule.response === response.name)
      .map(({ path, value }) => `${xpathIn(path, text)} = ${xpathString(properties.expand(value))}`);
    const isDefault = response.name === otherwise;
    const choice =
      otherwise === undefined
        ? responses.length > 1
          ? ["@sequence"]
          : []
        : isDefault
          ? []
          : [`@when ${conditions.join(" or ") || "false()"}`];
    const delay = Number(response.setting("@response-delay").text);
    const status =
      /^[2-5]\d\d$/.exec(response.attribute("httpResponseStatus"))?.[0] ??
      (/<(?:[\w.-]+:)?Fault[\s>]/.test(text) ? "500" : "200");
    const path = mock.attribute("path").trim();
    const directives = [
      ...(service ? contractLines(service, bound, properties).filter((line) => !line.startsWith("@port")) : []),
      ...(service?.contract || !bound.kind ? [] : [`@operation ${asWord(literal(bound.name))}`]),
      ...(/^\/[!-~]*$/.test(path) ? [`@path ${asWord(literal(path))}`] : []),
      // SoapUI's mocks do not validate.
      "@lenient",
      ...choice,
      ...captures,
      ...(delay > 0 ? [`@delay ${delay}`] : []),
      ...(await attachmentLines(response, properties)),
    ];
    // A mock gives out no secrets.
    const plain = (template: string): string => template.replace(/\{\{\$(?:secret|env) [^}]*\}\}/g, MASK);
    const headers = headersOf(response, properties).map(([name, value]): [string, string] => [name, plain(value)]);
    file.add({
      title: `${operation.name}: ${response.name}`,
      directives,
      line: `HTTP/1.1 ${status}`,
      headers,
      body: plain(file.output.secrets.hideInBody(body)),
    });
    file.output.count("mock answer");
  }
}

/** Its prefixes are those of the answer's envelope. */
function xpathIn(path: string, answer: string): string {
  return translatedXPath(literal(path), literal(answer)) ?? "false()";
}

function dispatchOf(operation: Node, { file }: Properties): Dispatch {
  const names = operation.all("response").map(({ name }) => name);
  const otherwise = names.find((name) => name === operation.field("defaultResponse")) ?? names[0];
  const code = operation.field("dispatchPath");
  switch (operation.field("dispatchStyle")) {
    case "QUERY_MATCH": {
      const queries = operation
        .at("dispatchConfig")
        .all("query")
        .filter((query) => query.field("disabled") !== "true");
      return {
        otherwise,
        rules: queries.map((query) => ({
          path: query.field("query"),
          value: query.field("match"),
          response: query.field("response"),
        })),
      };
    }
    case "XPATH":
      return { otherwise, rules: names.map((name) => ({ path: code, value: name, response: name })) };
    case "SCRIPT": {
      const read = readScript(code);
      if (!read)
        file.giveUp(
          `The script that chooses the answer to ${literal(quoted(operation.name))} was not translated.`,
          "Use @when.",
          code,
        );
      const named = read?.otherwise !== undefined && names.includes(read.otherwise) ? read.otherwise : otherwise;
      const rules = read?.rules.flatMap((rule) =>
        rule.response === "" ? names.map((name) => ({ ...rule, value: name, response: name })) : rule,
      );
      return { rules: rules ?? [], otherwise: named, handed: read?.handed };
    }
    case "RANDOM":
      if (names.length > 1)
        file.todo(`SoapUI chose the answer to ${literal(quoted(operation.name))} at random. Here they take turns.`);
  }
  return { rules: [], otherwise: undefined };
}

const TEXT = `(?:"([^"$]*)"|'([^']*)')`;
const READ = `\\w+(?:\\[\\s*${TEXT}\\s*\\]|\\.getNodeValue\\(\\s*${TEXT}\\s*\\))`;

/** Understands a script that reads values by XPath, hands them on, and returns a response's name by them. */
function readScript(script: string): Required<Dispatch> | undefined {
  const paths = new Map<string, string>();
  const handed = new Map<string, string>();
  const rules: Rule[] = [];
  let [declarations, subject, otherwise]: (string | undefined)[] = [""];
  const first = (groups: (string | undefined)[]): string | undefined => groups.find((group) => group !== undefined);
  const rule = (name = "", value = "", response = ""): boolean => {
    const path = paths.get(name);
    return path !== undefined && otherwise === undefined && rules.push({ path, value, response }) > 0;
  };
  const forms: [string, (groups: (string | undefined)[]) => unknown][] = [
    ["[\\s;{}]+|else\\b|break\\b|default\\s*:|//.*|/\\*[^]*?\\*/|import .*|log\\.\\w+.*", () => true],
    [
      "(?:def )?\\w+\\s*=\\s*(?:new [\\w.]*(?:XmlHolder|GroovyUtils)|\\w+\\.getXmlHolder)\\(\\s*(?:context|mockRequest\\.\\w+(?:\\(\\))?)\\s*\\)",
      () => true,
    ],
    [
      `\\w+\\.(?:declareNamespace\\(\\s*${TEXT}\\s*,\\s*${TEXT}\\s*\\)|namespaces\\[${TEXT}\\]\\s*=\\s*${TEXT})`,
      (groups) => (declarations += `declare namespace ${groups.filter(Boolean).join("='")}';`),
    ],
    [
      `(?:requestContext|context)(?:\\.(\\w+)|\\[${TEXT}\\])\\s*=\\s*(?:${READ}|(\\w+)(?=\\s*(?:;|\\n|$)))`,
      (groups) => {
        const path = groups[7] === undefined ? `${declarations}${first(groups.slice(3))}` : paths.get(groups[7]);
        return path !== undefined && handed.set(first(groups) ?? "", path);
      },
    ],
    [
      `(?:def |String )?(\\w+)\\s*=\\s*${READ}`,
      ([name = "", ...groups]) => paths.set(name, `${declarations}${first(groups)}`),
    ],
    [
      `if\\s*\\(\\s*(\\w+)\\s*(?:==\\s*${TEXT}|\\.equals\\(${TEXT}\\))\\s*\\)\\s*\\{?\\s*return\\s*${TEXT}`,
      ([name, ...groups]) => rule(name, first(groups.slice(0, 4)), first(groups.slice(4))),
    ],
    ["switch\\s*\\(\\s*(\\w+)\\s*\\)", ([name]) => (subject = name)],
    [
      `case\\s*${TEXT}\\s*:\\s*return\\s*${TEXT}`,
      (groups) => rule(subject, first(groups.slice(0, 2)), first(groups.slice(2))),
    ],
    [
      `return\\s*(?:${TEXT}|(\\w+)(?=\\s*(?:;|\\n|$)))`,
      ([a, b, name]) => (name === undefined ? (otherwise ??= a ?? b) : rule(name)),
    ],
  ];
  const patterns = forms.map(([source, act]) => ({ pattern: new RegExp(source, "y"), act }));
  for (let at = 0; at < script.length;) {
    const start = at;
    for (const { pattern, act } of patterns) {
      pattern.lastIndex = start;
      const found = pattern.exec(script);
      if (found && !act(found.slice(1))) return undefined;
      if (found) at = pattern.lastIndex;
      if (found) break;
    }
    if (at === start) return undefined;
  }
  return { rules, otherwise, handed };
}
