import { Failure, type Strictness } from "../base/problem";
import { listOf, quoted } from "../base/wording";
import type { DecodedMessage } from "../codecs/message";
import { replyCodec } from "../codecs/negotiation";
import { Spool } from "../codecs/spool";
import { danglingReferences, describeDangling } from "../codecs/xop";
import { readEnvelope } from "../soap/envelope";
import { actionOf, versionOfContentType } from "../soap/http-binding";
import { SOAP } from "../soap/versions";
import type { Contract } from "../workspace/contract";
import { type Endpoint, endpointName } from "../wsdl/endpoints";
import type { SoapVersion } from "../wsdl/model";
import { parseXml } from "../xml/parser/parse";
import { play } from "./answers/play";
import type { Script } from "./answers/script";
import { type Call, type Outcome, type Refusal, refusal } from "./exchange";
import { publishedDocument } from "./published";
import { MAX_ENVELOPE_BYTES, receive, receivePlain } from "./receive";
import { faultReply, type Manner, sampleReply } from "./replies";
import { type Route, routeKey, routesOf } from "./routes";
import { describeProblems, validateRequest, versionMismatch } from "./validate-request";

export interface ServiceOptions {
  readonly strictness?: Strictness;
  /** The scripted answers as they are now. */
  readonly script?: () => Promise<Script>;
  /** Takes each call in place of the mock, to record it. */
  readonly pass?: ((call: Call, contract: Contract) => Promise<Outcome>) | undefined;
  readonly maxEnvelopeBytes?: number | undefined;
}

const ALLOW = ["Allow", "POST, OPTIONS"] as const;

/** One state of a contract, as a service. It knows nothing of sockets. */
export class MockService {
  readonly routes: readonly Route[];
  private readonly byPath: ReadonlyMap<string, Route>;

  constructor(
    readonly contract: Contract,
    private readonly options: ServiceOptions = {},
  ) {
    this.routes = routesOf(contract.symbols);
    this.byPath = new Map(this.routes.map((route) => [routeKey(route.path), route]));
    if (this.routes.length === 0) {
      throw new Failure("The contract has no SOAP binding. Use the WSDL that has the binding, or add one.");
    }
  }

  /** Never rejects: every error is a fault. */
  async answer(call: Call): Promise<Outcome> {
    const [, path = "", query = ""] = /^(?:https?:\/\/[^/]*)?([^?]*)\??(.*)/is.exec(call.url) ?? [];
    const route =
      this.byPath.get(routeKey(path)) ??
      this.byPath.get(routeKey(path.replace(/;jsessionid=[^/;]*/i, ""))) ??
      (await this.scriptedRoute(path));
    const announced = announcedVersion(call.headers["content-type"] ?? "");
    const manner: Manner = { version: announced ?? route?.endpoint.binding.soapVersion ?? "1.1", codec: "text" };
    const isRead = call.method === "GET" || call.method === "HEAD";
    if (isRead && /^(?:wsdl|xsd|singlewsdl)\b/i.test(query) && (route ?? path === "/"))
      return this.publish(call, query, manner);
    if (call.method === "OPTIONS" && (route ?? path === "*"))
      return { reply: { status: 200, headers: [ALLOW], body: Buffer.alloc(0) }, notes: [] };
    if (!route) {
      const paths = listOf(this.routes.map((known) => known.path));
      return refuse(refusal(`The mock has no endpoint at ${quoted(path)}. Use ${paths}.`, { status: 404 }), manner);
    }
    if (call.method !== "POST") {
      const reason = `SOAP requests are sent by POST. The contract is at ${call.origin}${route.path}?wsdl.`;
      const { reply, notes } = await refuse(refusal(reason, { status: 405 }), manner);
      return { reply: { ...reply, headers: [...reply.headers, ALLOW] }, notes };
    }
    if (this.options.pass) return this.options.pass(call, this.contract);
    if (!announced) return refuse(wrongContentType(call, manner.version), manner);

    const spool = new Spool();
    try {
      const received =
        receivePlain(call) ?? (await receive(call, this.options.maxEnvelopeBytes ?? MAX_ENVELOPE_BYTES, spool));
      if (received.kind === "refusal") return await refuse(received, manner);
      return { ...(await this.process(call, route, received, announced)), request: received.message.envelope };
    } catch (error) {
      const reason = `The mock failed. Please report this: ${String(error)}`;
      return await refuse(refusal(reason, { code: "Receiver" }), manner);
    } finally {
      await spool.dispose();
    }
  }

  /** An answer's `@path` leads to all endpoints. */
  private async scriptedRoute(path: string): Promise<Route | undefined> {
    const [first] = this.routes;
    const isNamed = (await this.options.script?.())?.paths.some((own) => routeKey(own) === routeKey(path));
    return isNamed && first ? { ...first, path, endpoints: this.routes.map(({ endpoint }) => endpoint) } : undefined;
  }

  private async publish({ origin }: Call, query: string, manner: Manner): Promise<Outcome> {
    const published = (asked: string): string | undefined =>
      publishedDocument(this.contract, this.routes, origin, asked);
    const text = /^singlewsdl/i.test(query)
      ? ((await import("./single-wsdl")).singleWsdl(published) ?? published("wsdl"))
      : published(query);
    if (text === undefined) {
      return refuse(refusal("The contract has no such document. Start from ?wsdl.", { status: 404 }), manner);
    }
    const headers = [["Content-Type", "text/xml; charset=utf-8"]] as const;
    return { reply: { status: 200, headers, body: Buffer.from(text) }, notes: [] };
  }

  private async process(call: Call, route: Route, received: DecodedMessage, announced: SoapVersion): Promise<Outcome> {
    const { message } = received;
    const document = parseXml(message.envelope);
    const envelope = readEnvelope(document);
    const version = envelope.kind === "envelope" ? envelope.version : announced;
    const codec = call.headers.accept ? replyCodec(received.codec, call.headers.accept) : received.codec;
    const supported = route.endpoint.binding.soapVersion ?? "1.1";
    if (document.root && document.problems.length > 0) {
      return refuse(refusal(describeProblems(document.problems.slice(0, 1))), { version, codec });
    }
    if (envelope.kind !== "envelope") {
      const { cause, reason } = envelope;
      return refuse(cause === "version" ? versionMismatch(reason, supported) : refusal(reason), { version, codec });
    }

    const manner: Manner = { version, codec, request: envelope };
    const speaks = ({ binding }: Endpoint): boolean => (binding.soapVersion ?? "1.1") === version;
    const endpoints = route.endpoints.filter(speaks);
    if (endpoints.length === 0) {
      const other = this.routes.find(({ endpoint }) => speaks(endpoint));
      const advice = other ? `Send it to ${call.origin}${other.path}.` : `Use "${SOAP[supported].namespace}".`;
      const reason = `This is a SOAP ${version} envelope, but "${endpointName(route.endpoint)}" is for SOAP ${supported}. ${advice}`;
      return refuse(versionMismatch(reason, supported), manner);
    }
    if (version !== announced) return refuse(wrongContentType(call, version), manner);
    const dangling = received.codec === "mtom" ? danglingReferences(message) : [];
    if (dangling.length > 0) return refuse(refusal(`${describeDangling(dangling)} Add its part.`), manner);

    const action = (): string | undefined =>
      actionOf([
        { name: "content-type", value: message.contentType },
        { name: "soapaction", value: String(call.headers.soapaction ?? "") },
      ]);
    const {
      target,
      refusal: refused,
      warnings,
    } = validateRequest(envelope, endpoints, action, this.options.strictness ?? {});
    const operation = target?.operation.name;
    if (!target) return { ...(await refuse(refused ?? refusal(""), manner)), operation };
    const notes = [...received.warnings, ...warnings];
    try {
      const script = await this.options.script?.();
      const played = script?.answers.length ? await play(script, target, envelope, manner, !refused) : undefined;
      if (refused && !played) return { ...(await refuse(refused, manner)), operation };
      const reply = played?.reply ?? (await sampleReply(target.operation, manner));
      return { reply, operation, notes: [...notes, ...(played?.notes ?? [])] };
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      return { ...(await refuse(refusal(error.message, { code: "Receiver" }), manner)), operation };
    }
  }
}

async function refuse(refused: Refusal, manner: Manner): Promise<Outcome> {
  return { reply: await faultReply(refused, manner), notes: [refused.reason] };
}

function announcedVersion(contentType: string): SoapVersion | undefined {
  if (/^text\/xml\s*(?:;|$)/i.test(contentType)) return "1.1";
  // Older SwA stacks give a multipart no type.
  return versionOfContentType(contentType) ?? (/^multipart\/related\b/i.test(contentType) ? "1.1" : undefined);
}

function wrongContentType({ headers }: Call, version: SoapVersion): Refusal {
  const written = headers["content-type"];
  const found = written ? `The Content-Type is ${quoted(written)}` : "The request has no Content-Type";
  return refusal(`${found}. Send SOAP ${version} as ${SOAP[version].mediaType}.`, { status: 415 });
}
