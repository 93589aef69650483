// Chooses the scripted answer for a request, and fills it in.

import { positionAt } from "../../base/lines";
import { Failure } from "../../base/problem";
import { rangeOf } from "../../base/spans";
import { envelopeIn } from "../../requests/checks/request";
import { capture, xpathOn } from "../../requests/send/expectations";
import { expandDirectives, openAttachments, settingsOf } from "../../requests/send/settings";
import { argumentNamed, directiveNamed } from "../../requests/syntax/directives";
import type { Directive } from "../../requests/syntax/model";
import { Variables } from "../../requests/variables/variables";
import { faultNamed } from "../../soap/declared-faults";
import type { Envelope } from "../../soap/envelope";
import { httpStatusOfFault, readFault } from "../../soap/faults";
import { bodyAccessorsOf, isCarriedBy } from "../../soap/parts";
import { fileNameOf } from "../../workspace/uris";
import type { Target } from "../../wsdl/endpoints";
import type { BoundMessage, BoundOperation } from "../../wsdl/operations";
import { parseXml } from "../../xml/parser/parse";
import type { Outcome, Reply } from "../exchange";
import { ACCEPTED, addressed, type Content, encodeReply, type Manner, sampleContent } from "../replies";
import { inVersion, standardCodeOf } from "./convert";
import { type Answer, nameIn, type Script } from "./script";

/** Gives the first of the script's answers that fits a request. Fails, naming its line, where that has an error. */
export async function play(
  { answers }: Script,
  { endpoint, operation }: Target,
  request: Envelope,
  manner: Manner,
  isValid = true,
): Promise<Outcome | undefined> {
  for (const answer of answers) {
    const { file, block, endpoints, operations, sequence } = answer;
    if (!isValid && !directiveNamed(block.directives, "lenient")) continue;
    if (sequence && sequence.blocks[sequence.turns % sequence.blocks.length] !== block) continue;
    if (operations?.has(operation) === false) continue;
    if (!endpoints.some(({ binding, port }) => binding === endpoint.binding && port === endpoint.port)) continue;
    const place = `${fileNameOf(file.uri)}:${positionAt(file, block.start).line + 1}`;
    try {
      const played = await playIfFitting(answer, operation, request, manner);
      const label = block.name ?? block.title?.text;
      if (played) return { ...played, notes: [`Answered by ${place}${label ? ` (${label})` : ""}.`, ...played.notes] };
    } catch (error) {
      throw error instanceof Failure ? new Failure(`The answer at ${place} cannot be given. ${error.message}`) : error;
    }
  }
  return undefined;
}

async function playIfFitting(
  answer: Answer,
  operation: BoundOperation,
  request: Envelope,
  manner: Manner,
): Promise<Outcome | undefined> {
  const { file, block, environment } = answer;
  const given = new Map<string, string>();
  const secret = (): Promise<string> =>
    Promise.reject(new Failure("A mock gives out no secrets. Write a plain value."));
  const variables = new Variables(file, block, { given, environment, secret, drawn: new Map() });
  const named = (...names: string[]): Promise<Directive[]> =>
    expandDirectives(
      block.directives.filter(({ name }) => names.includes(name)),
      variables,
    );
  const readsRequest = block.directives.some(({ name }) => name === "when" || name === "capture");
  const xpath = readsRequest
    ? await xpathOn({ document: request.root.document, envelope: request }, answer.root)
    : undefined;
  const conditions = (await named("when")).flatMap((directive) => argumentNamed(directive, "XPATH")?.text ?? []);
  if (!conditions.every((condition) => xpath?.test(condition))) return undefined;

  if (answer.sequence) answer.sequence.turns++;

  const ranges = [block, ...file.directives];
  const broken = file.problems.find(({ rule, span }) => {
    const { start } = rangeOf(span);
    return rule.severity === "error" && ranges.some((range) => range.start <= start && start < range.end);
  });
  if (broken) throw new Failure(broken.message);
  const notes: string[] = [];
  for (const directive of await named("capture")) {
    const { name, value = "", fault } = await capture(file, directive, xpath);
    given.set(name, value);
    if (fault) notes.push(`{{${name}}} is empty. ${fault}`);
  }

  const directives = await named("codec", "attach", "delay");
  const headers = await headersOf(answer, variables);
  const reply = await replyOf(answer, await contentOf(answer, operation, variables), operation, directives, manner);
  const isWritten = (name: string): boolean => headers.some(([own]) => own.toLowerCase() === name.toLowerCase());
  const line = block.line?.kind === "status" ? block.line : undefined;
  // The codec's content type carries its boundary, so only that of a body that goes as it is written can be replaced.
  const isOwnType = (name: string): boolean => /^content-type$/i.test(name) && reply.envelope !== undefined;
  const status = line?.status ?? reply.status;
  return {
    notes,
    reply: {
      ...reply,
      ...((status === 204 || status === 304) && ACCEPTED),
      status,
      reason: line?.reason.replace(/[^ -~]/g, ""),
      headers: [
        ...reply.headers.filter(([name]) => isOwnType(name) || !isWritten(name)),
        ...headers.filter(([name]) => !isOwnType(name)),
      ],
      delayMs: Number(argumentNamed(directiveNamed(directives, "delay"), "MS")?.text ?? 0),
    },
  };
}

async function headersOf({ block }: Answer, variables: Variables): Promise<[string, string][]> {
  const headers: [string, string][] = [];
  for (const { name, value } of block.headers) {
    // An answer pasted from a real service has these for a body that has since been decoded.
    if (/^(?:content-length|transfer-encoding|content-encoding)$/i.test(name.text)) continue;
    const text = await variables.expand(value.text);
    if (/(?!\t)\p{Cc}/u.test(text))
      throw new Failure(`The value of ${name.text} holds a line break or control character.`);
    headers.push([name.text, Buffer.from(text).toString("latin1")]);
  }
  return headers;
}

/** A string is a body that is no SOAP message. With a status of 202 or more, no body means none. */
async function contentOf(answer: Answer, operation: BoundOperation, variables: Variables): Promise<Content | string> {
  const { body, block } = answer;
  if (body instanceof Failure) throw body;
  if (body !== undefined) {
    if (!/^\s*</.test(body)) return variables.expand(body);
    const text = await variables.expandXml(body.trimStart());
    const document = parseXml(text);
    const envelope = document.problems.length === 0 ? envelopeIn(document) : undefined;
    return envelope ? { envelope: text, attachments: [], message: messageIn(envelope, operation) } : text;
  }
  const fault = nameIn(block, "fault");
  if (fault !== undefined) return sampleContent(operation, faultNamed(operation, fault));
  const isSuccess = block.line?.kind !== "status" || block.line.status < 202;
  return operation.output && isSuccess ? sampleContent(operation, operation.output) : "";
}

function messageIn(envelope: Envelope, { output, faults }: BoundOperation): BoundMessage | undefined {
  const fault = readFault(envelope);
  const entry = fault?.detail?.children[0];
  if (!fault) return output;
  return entry && faults.find((declared) => bodyAccessorsOf(declared).some((part) => isCarriedBy(part, entry)));
}

async function replyOf(
  { file }: Answer,
  content: Content | string,
  operation: BoundOperation,
  directives: readonly Directive[],
  manner: Manner,
): Promise<Reply> {
  if (content === "") return ACCEPTED;
  if (typeof content === "string") {
    const type = /^<(?:!doctype\s+)?html/i.test(content)
      ? "text/html"
      : content.startsWith("<")
        ? "text/xml"
        : "text/plain";
    return { status: 200, headers: [["Content-Type", `${type}; charset=utf-8`]], body: Buffer.from(content) };
  }
  const settings = settingsOf(directives, file.uri);
  const own = await openAttachments(settings);
  const attachments = [...content.attachments.filter(({ id }) => !own.some((other) => other.id === id)), ...own];
  const written = envelopeIn(parseXml(content.envelope)) as Envelope;
  const fault = readFault(written);
  const status = fault ? httpStatusOfFault(manner.version, standardCodeOf(fault)) : 200;
  const whole = { ...content, envelope: inVersion(written, manner.version), attachments };
  return encodeReply(status, addressed(whole, manner, operation), manner, operation, settings.codec);
}
