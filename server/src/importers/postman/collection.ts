// A Postman collection in, a request file for each of its folders out.

import { Failure } from "../../base/problem";
import { listOf } from "../../base/wording";
import { ANSWER_SUFFIX } from "../../requests/syntax/answer-table";
import { usesIn } from "../../requests/syntax/words";
import { MASK } from "../../requests/variables/secrets";
import { parseXml } from "../../xml/parser/parse";
import { type Block, FileDraft } from "../drafts";
import { Output } from "../output";
import { fitsVariable, literal, variableName, written } from "../templates";
import { Assignments } from "./assignments";
import type { Json } from "./model";
import { draftOf } from "./requests";
import { translateScript } from "./scripts";
import { readVariables, templateOf } from "./variables";

const DEEPEST = 30;

export function importPostman(collection: Json): Output {
  return new Collection(collection).output;
}

class Collection {
  readonly output = new Output();
  private readonly inlined = new Map<string, string>();
  private readonly assignments = new Assignments();
  private readonly lacking = new Set<string>();
  private readonly name: string;
  private answers: FileDraft | undefined;

  constructor(root: Json) {
    this.name = root.at("info", "name").text || "collection";
    readVariables(root.at("variable"), this.output, this.output.shared, this.inlined);
    this.addFolder([root], []);
    this.answers?.finish();
    const names = listOf(
      [...this.lacking].map((name) => `{{${name}}}`),
      "and",
      20,
    );
    if (names)
      this.output.remarks.push(
        `The collection gives no value to ${names}. Import its environment into this folder too.`,
      );
  }

  /** `holders` are the collection and the folders down to this one, whose scripts and authentication it inherits. */
  private addFolder(holders: readonly Json[], path: readonly string[]): void {
    if (holders.length - 1 > DEEPEST)
      throw new Failure(`The collection's folders nest deeper than the limit of ${DEEPEST}. Move some up.`);
    let file: FileDraft | undefined;
    for (const item of holders.at(-1)?.at("item").items ?? []) {
      if (item.at("item").exists) this.addFolder([...holders, item], [...path, item.at("name").text]);
      else if (item.at("request").exists) {
        file ??= new FileDraft(
          this.output,
          this.output.claim(["requests", ...path.slice(0, -1).slice(0, 2)], path.at(-1) ?? this.name, ".soap"),
        );
        this.addRequest(item, holders, file);
      }
    }
    file?.finish();
  }

  private addRequest(item: Json, holders: readonly Json[], file: FileDraft): void {
    const chain = [...holders, item];
    const request = item.at("request");
    const inlined = new Map(this.inlined);
    for (const holder of chain.slice(1)) readVariables(holder.at("variable"), this.output, file.definitions, inlined);
    const description = request.at("description").text || request.at("description", "content").text;
    if (description) file.comment(description.slice(0, 1000));

    const expectations: string[] = [];
    const captures: string[] = [];
    let local = new Map<string, string>();
    const afterwards: (() => void)[] = [];
    const skip = file.tolerate(() => {
      for (const event of ["prerequest", "test"]) {
        for (const script of chain.flatMap((holder) => scriptsOf(holder, event))) {
          const { expectations: own, settings, isWhole } = translateScript(script);
          expectations.push(...own);
          for (const { name, selection, text = "" } of settings) {
            if (selection !== undefined) captures.push(`@capture ${variableName(name)} = ${selection}`);
            else if (event === "test") afterwards.push(() => this.assign(name, text, inlined, file));
            else this.assign(name, text, inlined, file);
          }
          const what = `A ${event === "test" ? "test" : "pre-request"} script was not translated in full.`;
          if (!isWhole) file.giveUpOnce(what, "Do the rest with directives, and remove the @skip.", script);
        }
      }
      local = this.assignments.dueIn(file);
    });
    const auth = [request, ...holders.toReversed()]
      .map((one) => one.at("auth"))
      .find((one) => one.at("type").text !== "" && one.at("type").text !== "inherit");
    const expand = (text: string): string => templateOf(text, inlined, file);
    const draft: Omit<Block, "comments"> = {
      title: item.at("name").text,
      directives: [],
      line: "",
      headers: [],
      body: "",
      definitions: local,
    };
    const more = file.tolerate(() => {
      Object.assign(draft, draftOf(draft.title, request, auth ?? item.at(""), file, expand));
      this.checkUses(draft, file);
      for (const assign of afterwards) assign();
    });
    const reason = skip ?? more;
    draft.directives.unshift(...(reason ? [`@skip ${reason}`] : []));
    // In Postman, only a test fails a request that has tests.
    draft.directives.push(
      ...(expectations.length > 0 ? ["answer", ...expectations] : []).map((words) => `@expect ${words}`),
      ...captures,
    );
    file.add(draft);
    for (const capture of captures) this.assignments.capture(capture.split(" ")[1] ?? "", file);
    this.output.count("request");
    this.output.count("expectation", expectations.length);
    for (const example of item.at("response").items) this.addExample(item.at("name").text, example, draft.body);
  }

  private assign(name: string, text: string, inlined: Map<string, string>, file: FileDraft): void {
    if (!fitsVariable(text)) return [inlined, this.inlined].forEach((values) => values.set(name, text));
    this.assignments.set(variableName(name), this.output.secrets.hideInHeader(name, templateOf(text, inlined)), file);
  }

  private checkUses({ line, headers, body, directives }: Omit<Block, "comments">, file: FileDraft): void {
    for (const { name } of usesIn([line, ...headers.flat(), body, ...directives].join("\n"))) {
      const isKnown =
        this.assignments.use(name.text, file) ||
        name.text.startsWith("$") ||
        [this.output.shared, file.definitions].some((values) => values.has(name.text));
      if (!isKnown) this.lacking.add(name.text);
    }
  }

  private addExample(title: string, example: Json, request: string): void {
    const file = (this.answers ??= new FileDraft(this.output, this.output.claim(["mocks"], this.name, ANSWER_SUFFIX)));
    file.todo(`A mock needs the service's contract. Start it with: castile mock CONTRACT --answers ${file.path}`);
    const sent = parseXml(example.at("originalRequest", "body", "raw").text || written(request, "{")).root;
    const called = sent?.children.find(({ localName }) => localName === "Body")?.children[0]?.localName;
    const status = /^[2-5]\d\d$/.exec(example.at("code").text)?.[0] ?? "200";
    const masked = this.output.secrets
      .hideInBody(literal(example.at("body").text))
      .replace(/\{\{\$secret [^}]*\}\}/g, MASK);
    const directives = [
      "@lenient",
      `@when ${called && /^[\w.-]+$/.test(called) ? `/*/*:Body/*:${called}` : "false()"}`,
    ];
    file.add({
      title: `${title}: ${example.at("name").text}`,
      directives,
      line: `HTTP/1.1 ${status}`,
      headers: [],
      body: masked,
    });
    this.output.count("mock answer");
  }
}

function scriptsOf(holder: Json, event: string): string[] {
  return holder
    .at("event")
    .items.filter((one) => one.at("listen").text === event && one.at("disabled").text !== "true")
    .map(
      (one) =>
        one.at("script", "exec").text ||
        one
          .at("script", "exec")
          .items.map(({ text }) => text)
          .join("\n"),
    )
    .filter((script) => script.trim() !== "");
}
