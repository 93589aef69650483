// What earlier sends leave for later ones. None of it passes from one environment to another.
import { Failure } from "../../base/problem";
import { parseXml } from "../../xml/parser/parse";
import { envelopeIn } from "../checks/request";
import type { Request } from "../syntax/model";
import type { Reference } from "../variables/references";
import { capturedBy, type Values } from "../variables/variables";
import { firstXPathValue, xpathOn } from "./expectations";
import type { Outcome } from "./outcome";
import { firstHeaderValue, firstJsonValue, type Selectable } from "./selection";

export interface KeptCapture {
  /** Of the request file that made it. */
  readonly uri: string;
  readonly name: string;
  /** Undefined where the last try found nothing: an older value must not stand in. */
  readonly value: string | undefined;
}

/** Of one environment. */
export class Memory {
  /** By file and name, the latest last. */
  private readonly kept = new Map<string, KeptCapture>();
  private readonly latest = new Map<string, KeptCapture>();
  private readonly exchanges = new Map<string, Record<Reference["side"], Selectable>>();

  constructor(
    readonly environment: string | undefined,
    /** Tells apart two projects that each have a "dev". */
    readonly key: string,
  ) {}

  get captures(): KeptCapture[] {
    return [...this.kept.values()];
  }

  /** The latest of each name: those of the file itself, or else those of the others that it has not tried itself. */
  capturesFor(file: string, whose: "own" | "others"): Values {
    const get = (name: string): string | undefined => {
      const own = this.kept.get(`${file} ${name}`);
      return (whose === "own" ? own : own ? undefined : this.latest.get(name))?.value;
    };
    return { get, keys: () => [...this.latest.keys()].filter((name) => get(name) !== undefined) };
  }

  keep(written: Request, { uri, captures, request, response, failure, security }: Outcome): void {
    for (const name of capturedBy(written)) {
      const made = { uri, name, value: captures.findLast((one) => one.name === name)?.value };
      this.kept.delete(`${uri} ${name}`);
      this.kept.set(`${uri} ${name}`, made);
      this.latest.set(name, made);
    }
    if (written.name === undefined) return;
    const key = `${uri} ${written.name}`;
    if (!request || !response || failure || security?.failures.length) return void this.exchanges.delete(key);
    this.exchanges.set(key, {
      request: { headers: request.headers, body: request.envelope },
      response: { headers: response.headers, body: response.body },
    });
  }

  /** Fails where it has no value. */
  async valueOf(uri: string, { request, side, part, path }: Reference): Promise<string> {
    const exchange = this.exchanges.get(`${uri} ${request}`);
    const where = this.environment === undefined ? "" : ` in the environment "${this.environment}"`;
    if (!exchange) throw new Failure(`First send "${request}"${where}.`);
    const message = exchange[side];
    if (part === "headers") return firstHeaderValue(message, path);
    if (path === "*") return message.body;
    if (!/^\s*</.test(message.body)) return firstJsonValue(message, path);
    const document = parseXml(message.body);
    const xpath = await xpathOn({ document, envelope: envelopeIn(document) }, parseXml(exchange.request.body).root);
    const value = firstXPathValue(path, xpath);
    if (xpath?.test(`(${path})[1] ! (. instance of element() and exists(*))`)) {
      throw new Failure(
        "The expression finds an element with others inside, and a variable is text. Name one of those.",
      );
    }
    return value;
  }
}
