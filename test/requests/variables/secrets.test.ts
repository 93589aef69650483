import { buffer } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readPayload } from "../../../server/src/codecs/payload";
import type { Outcome } from "../../../server/src/requests/send/outcome";
import { rawExchange } from "../../../server/src/requests/send/raw";
import { Secrets } from "../../../server/src/requests/variables/secrets";
import { serve } from "../../http/servers";
import { answering, envelope, ORDERS, reply, send } from "../sending";

const rawOf = async ({ hops }: Outcome) => String(await buffer(rawExchange(hops)));

function secretsOf(...values: string[]) {
  const secrets = new Secrets();
  for (const value of values) secrets.add(value);
  return secrets;
}

test("no secret is in the masked outcome, though the server repeats all that it got", async () => {
  const { url, seen } = await serve((request, response) => {
    const all = `${request.url} ${request.rawHeaders.join(" ")} ${request.body}`;
    const text = `${all.replaceAll("&", "&amp;").replaceAll("<", "&lt;")} ${btoa(request.body)}`;
    const fault = `<s:Fault><faultcode>s:Client</faultcode><faultstring>${text}</faultstring></s:Fault>`;
    reply(response, envelope(fault), 500, { "Set-Cookie": "id=SECRET-cookie; Path=/" });
  });
  const text = `# @contract orders.wsdl
# @auth basic alice SECRET-auth
# @wss username alice SECRET-wss
# @expect xpath //faultstring = "{{$secret A}}"
# @capture all = //faultstring
POST ${url}/?key={{key}}
X-Api-Key: SECRET-header

${envelope("<o:cancelOrder><o:orderId>{{$secret A}}</o:orderId></o:cancelOrder>")}`;
  const files = { ...ORDERS, "http-client.private.env.json": `{ "$shared": { "key": "SECRET private" } }` };
  const outcome = await send(text, { files, secret: async () => `SECRET-${"long".repeat(80)}` });
  expect(seen[0].body).toContain("SECRET-wss");
  const shown = JSON.stringify(outcome) + (await rawOf(outcome));
  expect(shown).toContain("Basic ********");
  expect(shown).toContain("id=********; Path=/");
  expect(shown).not.toContain("SECRET");
  for (const encoded of shown.match(/[A-Za-z\d+/]{8,}/g)!) {
    for (const shift of [0, 1, 2, 3])
      expect(String(Buffer.from(encoded.slice(shift), "base64"))).not.toContain("SECRET");
  }
});

test("a password's digest is hidden, and so is a compressed body that holds a secret", async () => {
  const { url, seen } = await answering(gzipSync(envelope("<a>wonderland</a>")), 200, { "Content-Encoding": "gzip" });
  const outcome = await send(`# @wss username alice wonderland digest\nPOST ${url}\n\n${envelope("<a/>")}`);
  const raw = await rawOf(outcome);
  expect(raw + outcome.request!.envelope).not.toContain(/Digest">([^<]+)/.exec(seen[0].body)![1]);
  expect(raw).toContain("The compressed body is left out");
  expect(outcome.response!.body).toBe(envelope("<a>********</a>"));
});

test("escaped forms are hidden; a short secret only as a word; a tag never", () => {
  const secrets = secretsOf(`a<b&"c' é`, "42", "password");
  expect(secrets.mask("a&lt;b&amp;&quot;c&apos; é|a%3Cb%26%22c%27+%C3%A9")).toBe("********|********");
  expect(secrets.mask("<n>42</n> 1420 1.42")).toBe("<n>********</n> 1420 1.42");
  expect(secrets.mask("<p:password>password</p:password>")).toBe("<p:password>********</p:password>");
});

test("a stream is masked alike however it is cut", () => {
  const text = `${"x".repeat(200)}wönderland${"y".repeat(200)}`.repeat(2);
  const bytes = Buffer.from(text);
  return fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: 300 }), async (size) => {
      const open = async function* () {
        for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
      };
      const masked = secretsOf("wönderland").maskPayload({ length: bytes.length, open });
      expect(String(await readPayload(masked))).toBe(text.replaceAll("wönderland", "*".repeat(11)));
    }),
    { numRuns: 30 },
  );
});

test("a body with a secret follows no redirect to another origin", async () => {
  const other = await answering();
  const { url } = await answering("", 307, { Location: other.url });
  const outcome = await send(`POST ${url}\n\n${envelope("<a>{{$secret A}}</a>")}`, {
    secret: async () => "wonderland",
  });
  expect([outcome.verdict, other.seen]).toEqual(["failed", []]);
});

test("among hundreds of secrets, each is masked as it is alone", () => {
  const others = Array.from({ length: 100 }, (_, index) => `another-secret-${index}`);
  const spellings = [
    (text: string) => text,
    encodeURIComponent,
    btoa,
    (text: string) => text.replace(/.$/, (last) => `&#${last.charCodeAt(0)};`),
  ];
  const [many, padding] = [secretsOf(...others), "<a>text</a>".repeat(100)];
  fc.assert(
    fc.property(fc.stringMatching(/^k[!-~ ]{7,20}k$/), fc.constantFrom(...spellings), (value, spell) => {
      many.add(value);
      expect(many.mask(`${padding}(${spell(value)})${padding}`)).toBe(`${padding}(********)${padding}`);
    }),
    { numRuns: 40 },
  );
});
