// Passes the mock's calls on to a real service, and adds what that answers to the contract's answer file.

import { Failure } from "../base/problem";
import { decompress } from "../codecs/compression";
import { decodeMessage } from "../codecs/decode";
import { bytesPayload, readPayload } from "../codecs/payload";
import { Spool } from "../codecs/spool";
import { inlineAttachments } from "../codecs/xop";
import type { HttpClient, TlsOptions } from "../http/client";
import type { HttpResponse } from "../http/exchange";
import { type Header, headerValue } from "../http/headers";
import { ProjectSecrets } from "../importers/secrets";
import { literal, writtenAsXml } from "../importers/templates";
import { envelopeIn } from "../requests/checks/request";
import { contractLocation, plain } from "../requests/generate";
import { learnCredentials, learnTokens } from "../requests/send/masking";
import { asWord } from "../requests/syntax/words";
import { MASK, Secrets } from "../requests/variables/secrets";
import { targetsOf } from "../soap/dispatch";
import type { Envelope } from "../soap/envelope";
import { actionOf } from "../soap/http-binding";
import { applyEdits } from "../base/text-edits";
import type { Contract } from "../workspace/contract";
import { writeAtomically } from "../workspace/files";
import { disk } from "../workspace/host";
import { fileNameOf, pathOf } from "../workspace/uris";
import { soapEndpointsOf } from "../wsdl/endpoints";
import { NS } from "../xml/namespaces";
import { parseXml } from "../xml/parser/parse";
import { isNamed, walk } from "../xml/tree";
import { answerFileOf } from "./answers/script";
import { type Call, type Outcome, refusal } from "./exchange";
import { MAX_ENVELOPE_BYTES } from "./receive";
import { faultReply } from "./replies";

const HOP_BY_HOP = /^(?:host|connection|keep-alive|transfer-encoding|content-length|expect|te|upgrade|proxy-.*)$/i;
const MOST_CONDITIONS = 8;

export class Recorder {
  private readonly secrets = new Secrets();
  private writing = Promise.resolve();

  constructor(
    private readonly url: string,
    private readonly client: HttpClient,
    private readonly tls: TlsOptions | undefined,
  ) {}

  /** Never rejects. The caller gets the service's own answer, byte for byte. */
  async pass(call: Call, contract: Contract): Promise<Outcome> {
    const spool = new Spool();
    try {
      const headers = Object.entries(call.headers).flatMap(([name, value = ""]): Header[] =>
        HOP_BY_HOP.test(name) ? [] : [[name, String(value)]],
      );
      const body = Buffer.isBuffer(call.body) ? bytesPayload(call.body) : (await spool.collect(call.body)).payload;
      const options = { tls: this.tls, followsRedirects: false, usesCookies: false };
      const exchange = await this.client.send({ method: "POST", url: this.url, headers, body }, options);
      try {
        const { status, statusText: reason, headers: answered } = exchange.response;
        const bytes = await readPayload(exchange.response.body);
        const request = await envelopeTextOf({ headers, body }, spool);
        const note = await this.record(
          contract,
          headers,
          request,
          exchange.response,
          await envelopeTextOf(exchange.response, spool),
        );
        const reply = { status, reason, headers: answered.filter(([name]) => !HOP_BY_HOP.test(name)), body: bytes };
        return { reply, notes: [note] };
      } finally {
        await exchange.dispose();
      }
    } catch (error) {
      const reason = this.secrets.mask(`The call could not be passed on. ${(error as Error).message}`);
      const version = call.headers["content-type"]?.includes("soap+xml") ? "1.2" : "1.1";
      return {
        reply: await faultReply(refusal(reason, { code: "Receiver", status: 502 }), { version, codec: "text" }),
        notes: [reason],
      };
    } finally {
      await spool.dispose();
    }
  }

  /** Gives a line for the log. */
  private async record(
    contract: Contract,
    headers: readonly Header[],
    sent: string,
    { status, headers: answered }: HttpResponse,
    text: string,
  ): Promise<string> {
    const [request, response] = [sent, text].map((one) => envelopeIn(parseXml(one)));
    const action = actionOf(headers.map(([name, value]) => ({ name, value })));
    const [target] = request ? targetsOf(soapEndpointsOf(contract.symbols), request, { action }) : [];
    if (!request || !target) return "Passed on, and not recorded: the contract has no operation for the request.";
    if (!response && (text !== "" || status >= 300)) return "Passed on, and not recorded: the answer is not SOAP.";

    const fields = new ProjectSecrets();
    const hidden = fields.hideInBody(literal(response ? withoutSecurity(response) : ""));
    fields.hideInBody(literal(sent));
    for (const { value } of fields.all) this.secrets.add(value);
    for (const one of [sent, text]) learnTokens(one, this.secrets);
    learnCredentials(this.url, [...headers, ...answered], this.secrets);
    for (const [name, value] of [...headers, ...answered])
      if (/cookie/i.test(name)) for (const [, own] of value.matchAll(/=([^;\s]{8,})/g)) this.secrets.add(own);

    const uri = answerFileOf(contract.uri);
    const lines = [
      `### ${plain(target.operation.name)}`,
      `# @contract ${asWord(contractLocation(contract.uri, uri))}`,
      `# @operation ${asWord(plain(target.operation.name))}`,
      ...this.conditionsOn(request).map((condition) => `# @when ${condition}`),
      "# @sequence",
      `HTTP/1.1 ${status}`,
      ...(response
        ? [
            "",
            this.secrets
              .mask(writtenAsXml(hidden.replace(/\{\{\$secret \w+\}\}/g, MASK)))
              .replace(/^<\?xml[^>]*>\s*/, ""),
          ]
        : []),
    ];
    try {
      await (this.writing = this.writing.catch(() => undefined).then(() => append(uri, `${lines.join("\n")}\n`)));
      return `Passed on, and recorded in ${fileNameOf(uri)}.`;
    } catch (error) {
      if (error instanceof Failure) return `Passed on, and not recorded. ${error.message}`;
      throw error;
    }
  }

  /** By the first values of its body, as far as they are no secrets, and look the same in a later call. */
  private conditionsOn({ body }: Envelope): string[] {
    const conditions = new Set<string>();
    if (body) {
      walk(body, ({ localName, children, text }) => {
        const isStable =
          /^[^\p{Cc}"{}]{1,100}$/u.test(text) && !/\d\d:\d\d:\d\d|^(?:urn:uuid:)?[\da-f]{8}-[\da-f]{4}-/i.test(text);
        if (children.length === 0 && isStable && !this.secrets.occurIn(text) && conditions.size < MOST_CONDITIONS)
          conditions.add(`//*:${localName} = "${text}"`);
      });
    }
    return [...conditions];
  }
}

/** Empty where the message is not text, or too large. */
async function envelopeTextOf(
  { headers, body }: Pick<HttpResponse, "headers" | "body">,
  spool: Spool,
): Promise<string> {
  const { payload, error } = await decompress(
    body,
    headerValue(headers, "Content-Encoding"),
    spool,
    MAX_ENVELOPE_BYTES,
  );
  if (error || payload.length > MAX_ENVELOPE_BYTES) return "";
  const { message } = await decodeMessage({ "content-type": headerValue(headers, "Content-Type") }, payload, spool);
  return (await inlineAttachments(message)).envelope;
}

/** Tokens are secrets, and a signature or a timestamp would not hold again. */
function withoutSecurity({ root, headerBlocks }: Envelope): string {
  const blocks = headerBlocks.filter(
    (block) => isNamed(block, NS.wsse, "Security") || /^(?:RelatesTo|MessageID)$/.test(block.localName),
  );
  return applyEdits(
    root.document.text,
    blocks.map(({ start, end }) => ({ start, end, text: "" })),
  ).trim();
}

/** An answer that repeats the one before it adds nothing. */
async function append(uri: string, answer: string): Promise<void> {
  const bytes = Buffer.from((await disk.read(uri)) ?? []);
  const known = bytes.toString();
  const head = answer.slice(0, answer.indexOf("\nHTTP/1.1 "));
  if (known.includes(head) && known.startsWith(answer, known.lastIndexOf(head))) return;
  await writeAtomically(pathOf(uri), Buffer.concat([bytes, Buffer.from((known === "" ? "" : "\n") + answer)]), {
    overwrite: true,
  });
}
