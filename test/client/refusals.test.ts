import { expect, test } from "vitest";
import { mayBeRefusal, schemeAskedBy } from "../../client/src/refusals";

test.each([
  [["Negotiate", "NTLM"], "ntlm"],
  [["Negotiate", 'Basic realm="a"'], "basic"],
  [["Negotiate"], "ntlm"],
  [['Basic realm="a, NTLM b", Digest realm="a", qop="auth"'], "digest"],
  [['Bearer realm="a", digest=1'], "bearer"],
  [["Custom"], undefined],
])("%j is answered with %s", (values, scheme) =>
  expect(schemeAskedBy({ responseHeaders: values.map((value) => ["www-Authenticate", value]) })).toBe(scheme),
);

test.each([
  [{ status: { code: 403, text: "" } }, true],
  [{ status: { code: 500, text: "" }, fault: { code: "wsse:FailedAuthentication", reason: "No.", detail: [] } }, true],
  [{ status: { code: 500, text: "" }, fault: { code: "s:Client", reason: "No such order.", detail: [] } }, false],
  [{ error: "The password does not open client.pfx." }, true],
  [{ error: "127.0.0.1:1 refused the connection." }, false],
])("%j may be a secret's fault: %s", (entry, may) => expect(mayBeRefusal(entry)).toBe(may));
