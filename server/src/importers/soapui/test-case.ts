// A test case as a request file, step by step.

import { quoted } from "../../base/wording";
import type { Block } from "../drafts";
import { literal } from "../templates";
import { addExpectations } from "./assertions";
import { dataLineOf } from "./data-sources";
import type { Node } from "./document";
import { Groovy } from "./groovy";
import type { Properties } from "./properties";
import { type Project, requestOf } from "./requests";
import { withValueAt } from "./xpaths";

/** Steps that change no verdict. */
const HARMLESS = ["datasink", "manualTestStep"];

export class TestCase {
  private waitMs = 0;
  /** Transfers into requests that are yet to come, by step. */
  private readonly writes = new Map<string, { path: string; value: string }[]>();
  /** For the requests from here to the end of the loop. */
  private dataLine: string | undefined;

  constructor(
    private readonly project: Project,
    private readonly properties: Properties,
    private readonly folder: string,
  ) {}

  async addSteps(steps: readonly Node[], skipReason: string | undefined): Promise<void> {
    const { properties } = this;
    for (const step of steps)
      if (step.attribute("type") === "properties") properties.declare(step.name, step.at("config").properties);
    for (const step of steps) {
      const [type, config] = [step.attribute("type"), step.at("config")];
      const what = `The ${type} step ${literal(quoted(step.name))}`;
      if (/^(?:rest|http)?request$/.test(type))
        await this.addRequest(step, skipReason ?? (step.isDisabled ? "Disabled in SoapUI." : undefined));
      else if (step.isDisabled) this.leaveOut(`${what} is disabled.`, config.field("script"));
      else if (type === "transfer") for (const transfer of config.all("transfers")) this.transfer(transfer);
      else if (type === "delay") this.waitMs += Number(config.field("delay")) || 1000;
      else if (type === "groovy")
        this.script(config.at("script").text, `The script ${literal(quoted(step.name))}`, step.name);
      else if (type === "datasource") await this.startData(step, steps);
      else if (type === "datasourceloop") this.dataLine = undefined;
      else if (HARMLESS.includes(type) || (type === "assertionteststep" && config.all().length === 0))
        this.leaveOut(`${what} was left out. It checks nothing.`);
      else if (type !== "properties")
        properties.file.giveUp(`${what} was not translated.`, "Castile has no such step.");
      else if (config.field("source"))
        properties.file.giveUp(
          `${what} loads its values from ${literal(quoted(config.field("source"), 200))}.`,
          "Put them in place of the ones that were last saved, and remove the @skip.",
        );
    }
  }

  script(script: string, what: string, step?: string): void {
    const { properties } = this;
    const keep = (name: string, value: string): string =>
      value.includes("{{$") ? properties.define(name, value) : value;
    const effects = new Groovy(properties, keep).read(script);
    if (!effects)
      return properties.file.giveUp(
        `${what} was not translated.`,
        "Do its work with directives, and remove the @skip.",
        script,
      );
    for (const { owner, name, value } of effects.settings) properties.set(owner, name, this.hidden(name, value));
    if (step !== undefined && effects.result !== undefined) properties.set(step, "result", keep(step, effects.result));
    this.waitMs += effects.waitMs;
  }

  private hidden(name: string, value: string): string {
    return this.properties.file.output.secrets.hideInHeader(name, value);
  }

  private leaveOut(remark: string, script = ""): void {
    this.properties.file.comment(remark);
    if (script) this.properties.file.comment(script, "  ");
  }

  private async startData(step: Node, steps: readonly Node[]): Promise<void> {
    const isItsLoop = (other: Node): boolean =>
      !other.isDisabled && other.field("config", "dataSourceStep") === step.name;
    if (this.dataLine)
      this.properties.file.giveUp(
        `The data source ${quoted(step.name)} runs inside another.`,
        "Join their rows in one file.",
      );
    this.dataLine = await dataLineOf(step, this.properties, this.folder, steps.some(isItsLoop));
  }

  private async addRequest(step: Node, skipReason: string | undefined): Promise<void> {
    const { project, properties } = this;
    const config = step.at("config");
    const isSoap = step.attribute("type") === "request";
    const request = isSoap ? config.at("request") : (config.all("restRequest")[0] ?? config);
    const service = isSoap ? project.services.get(config.field("interface")) : undefined;
    const operation =
      service?.node.all("operation").find(({ name }) => name === config.field("operation")) ?? config.at("");
    const draft = await requestOf(project, request, properties, { service, operation });
    if (!isSoap) asPlainHttp(draft, config, request, project, properties);
    for (const { path, value } of this.writes.get(step.name) ?? []) {
      const body = withValueAt(draft.body, path, value);
      if (body === undefined)
        properties.file.giveUp(
          "A transfer into this request finds nothing at its path.",
          "Write the value in by hand:",
          path.replaceAll("\0", "{"),
        );
      else draft.body = body;
    }
    const leading = [
      ...(skipReason ? [`@skip ${skipReason}`] : []),
      ...(this.dataLine ? [this.dataLine] : []),
      ...(this.waitMs > 0 && !skipReason ? [`@wait ${this.waitMs} ms`] : []),
    ];
    if (!skipReason) this.waitMs = 0;
    const block: Block = { ...draft, title: step.name, comments: [], directives: [...leading, ...draft.directives] };
    if (skipReason) properties.file.tolerate(() => addExpectations(request, properties, block));
    else addExpectations(request, properties, block);
    const added = properties.file.add(block);
    added.comments.push(...block.comments);
    if (!step.isDisabled) properties.requests.set(step.name, added);
    properties.file.output.count("request");
  }

  private transfer(transfer: Node): void {
    if (transfer.isDisabled) return;
    const { properties } = this;
    const end = (side: string): [owner: string, property: string, path: string] => [
      transfer.field(`${side}Step`).replace(/^(#\w+)#$/, "$1"),
      transfer.field(`${side}Type`),
      transfer.field(`${side}Path`),
    ];
    const [[source, from, sourcePath], [target, to, targetPath]] = [end("source"), end("target")];
    if (from === "" || to === "") return;
    const isIntoRequest = to === "Request" && !target.startsWith("#");
    const value = properties.requests.has(source)
      ? properties.select(source, from, sourcePath, isIntoRequest ? undefined : to)
      : sourcePath === ""
        ? properties.get(source, from)
        : properties.expand(`\${${source}#${from}#${sourcePath}}`);
    const isPlain =
      transfer.attribute("transferChildNodes") !== "true" && transfer.attribute("transferToAll") !== "true";
    if (
      value === undefined ||
      !isPlain ||
      (targetPath !== "") !== isIntoRequest ||
      /^(?:Endpoint|Username|Password)$/.test(target.startsWith("#") ? "" : to)
    ) {
      const what = `The transfer ${literal(quoted(transfer.field("name")))} was not translated.`;
      properties.file.giveUp(
        what,
        "Use @capture and a variable.",
        `From ${source} ${from} ${sourcePath}\nTo ${target} ${to} ${targetPath}`,
      );
    } else if (isIntoRequest)
      this.writes.set(target, [...(this.writes.get(target) ?? []), { path: properties.expand(targetPath), value }]);
    else properties.set(target, to, value);
  }
}

/** An HTTP step has its own method and address. A REST step has those of its resource. */
function asPlainHttp(
  draft: Omit<Block, "comments">,
  config: Node,
  request: Node,
  project: Project,
  properties: Properties,
): void {
  const resources = (node: Node): Node[] => node.all("resource").flatMap((one) => [one, ...resources(one)]);
  const service = project.node.all("interface").find(({ name }) => name === config.attribute("service"));
  const methods = (service ? resources(service) : [])
    .filter((one) => config.attribute("resourcePath").endsWith(one.attribute("path")))
    .flatMap((one) => one.all("method"));
  const method = (methods.find(({ name }) => name === config.attribute("methodName")) ?? config).attribute("method");
  let address = draft.line.slice("POST ".length) + properties.expand(config.attribute("resourcePath"));
  const { secrets } = properties.file.output;
  for (const parameter of request.at("parameters").all()) {
    const name = parameter.attribute("key") || parameter.field("name");
    const value = properties.expand(parameter.attribute("value") || parameter.field("value"));
    const place = literal(`{${name}}`);
    if (parameter.field("style") === "HEADER") draft.headers.push([name, secrets.hideInHeader(name, value)]);
    else if (address.includes(place)) address = address.replace(place, () => value);
    else if (value !== "")
      address += `${address.includes("?") ? "&" : "?"}${secrets.hideInBody(`${literal(encodeURIComponent(name))}=${value.replace(/[ &#]/g, (sign, at: number) => (/\{\{[^}]*$/.test(value.slice(0, at)) ? sign : encodeURIComponent(sign)))}`)}`;
  }
  draft.line = `${properties.file.methodFor(method)} ${address}`;
  if (draft.body !== "" && request.attribute("mediaType"))
    draft.headers.unshift(["Content-Type", literal(request.attribute("mediaType"))]);
}
