import { decodeMessage } from "../../server/src/codecs/decode";
import { bytesPayload } from "../../server/src/codecs/payload";
import { Spool } from "../../server/src/codecs/spool";
import { answerFilesBeside, loadScript } from "../../server/src/mock/answers/script";
import type { Call } from "../../server/src/mock/exchange";
import { MockService, type ServiceOptions } from "../../server/src/mock/service";
import { disk } from "../../server/src/workspace/host";
import { uriOfPath } from "../../server/src/workspace/uris";
import { Workspace } from "../../server/src/workspace/workspace";
import { temporaryFolder } from "../support/cli";
import { faultIn, ORDERS, SOAP11 } from "./calls";

/** A mock of the first of the files, called without a socket. */
export async function mockOf(files: Record<string, string | Uint8Array> = ORDERS, options: ServiceOptions = {}) {
  const folder = temporaryFolder(files);
  const contract = await new Workspace(disk).contract(uriOfPath(`${folder}/${Object.keys(files)[0]}`));
  const script = await loadScript(new Workspace(disk), contract, await answerFilesBeside(disk, contract.uri));
  const service = new MockService(contract, { ...options, script: async () => script });
  async function call(
    body: string | Uint8Array,
    { url = service.routes[0].path, method = "POST", headers = SOAP11 }: Partial<Call> = {},
  ) {
    const { reply, ...outcome } = await service.answer({
      method,
      url,
      headers,
      origin: "http://mock.test",
      body: Buffer.from(body),
    });
    const named = Object.fromEntries(reply.headers);
    const { codec, kind, message } = await decodeMessage(
      named,
      "open" in reply.body ? reply.body : bytesPayload(reply.body),
      new Spool(),
    );
    const fault = kind === "soap" ? faultIn(message.envelope) : undefined;
    return {
      ...outcome,
      ...reply,
      type: named["Content-Type"],
      text: message.envelope,
      attachments: message.attachments,
      codec,
      fault,
    };
  }
  return { service, call, get: (url: string) => call("", { url, method: "GET", headers: {} }) };
}
