import assert from "node:assert/strict";
import { Authenticator, offeredSchemes } from "../../../server/src/http/auth/authenticator";
import type { HttpResponse } from "../../../server/src/http/exchange";
import { refusal, type Target } from "../target";

const NTLM_CHALLENGE =
  "4e544c4d53535000 02000000 0000000030000000 05828aa2 0123456789abcdef 0000000000000000 1800180030000000" +
  "0200040041004200 070008000102030405060708 00000000";

/** A WWW-Authenticate header on each line, answered in turn; then the whole input as NTLM's challenge message. */
export default {
  seeds: () => [
    'Basic realm="a, \\"b\\"", Digest realm="r", nonce="n", qop="auth,auth-int", algorithm=SHA-256-sess, opaque=o\nDigest nonce=m, realm=r, stale=true',
    "Negotiate, NTLM\nNTLM TlRMTVNTUAACAAAA",
    Buffer.from(NTLM_CHALLENGE.replaceAll(" ", ""), "hex"),
  ],
  words: ["Digest ", "NTLM ", "Negotiate", "Bearer ", "userhash=true", "charset=UTF-8", "algorithm=", "qop=", '\\"'],
  async check(input) {
    const dialogues = [
      input.toString("latin1").replaceAll("\r", "").split("\n", 4),
      ["NTLM", `NTLM ${input.toString("base64")}`],
    ];
    for (const challenges of dialogues) {
      const authenticator = new Authenticator({ scheme: "any", user: "DOMAIN\\é", password: "secret" });
      for (const challenge of challenges) {
        const response = { status: 401, headers: [["WWW-Authenticate", challenge]] } as unknown as HttpResponse;
        offeredSchemes(response);
        if (!authenticator.accept(response)) break;
        const answer = await authenticator.authorization({ method: "POST", target: "/a", host: "h" }).catch(refusal);
        assert.doesNotMatch(answer ?? "", /[\r\n]/, "an answer breaks its line");
      }
    }
  },
} satisfies Target;
