import { describe, expect, test } from "vitest";
import { NS } from "../../../server/src/xml/namespaces";
import { freePort, serve, serveRaw } from "../../http/servers";
import { makeIdentity } from "../../support/certificates";
import { answering, CANCEL, CANCELLED, envelope, FAULT, findings, ORDERS, reply, send, sendAll } from "../sending";

const request = (url: string, ...directives: string[]) =>
  `${directives.map((line) => `# @${line}\n`).join("")}POST ${url}\n\n${envelope(CANCEL)}\n`;
const files = ORDERS;

describe("what is sent", () => {
  test("the SOAP headers that are missing come from the envelope's version and the operation of its body", async () => {
    const { url, seen } = await answering();
    const [first] = await sendAll(`${request(url)}###\nPOST ${url}\n\n${envelope(CANCEL, { namespace: NS.env })}`, {
      files,
    });
    expect(first.target).toMatchObject({ port: "OrdersSoap", operation: "cancelOrder" });
    expect(seen.map(({ headers }) => [headers["content-type"], headers.soapaction])).toEqual([
      ["text/xml; charset=utf-8", '"urn:orders:cancel"'],
      ['application/soap+xml; charset=utf-8; action="urn:orders:cancel"', undefined],
    ]);
  });

  test("a plain envelope goes to the port of the contract beside it", async () => {
    const { url, seen } = await answering();
    const moved = { ...files, "orders.wsdl": files["orders.wsdl"].replaceAll("http://127.0.0.1:8088", url) };
    expect((await send(envelope(CANCEL), { files: moved, name: "cancel.xml" })).verdict).toBe("passed");
    expect([seen[0].url, seen[0].body]).toEqual(["/orders", envelope(CANCEL)]);
    expect((await send(envelope(CANCEL), { name: "cancel.xml" })).failure?.message).toContain("No WSDL beside it");
  });

  test("a body's file has its variables replaced, and is sent in the charset of the header", async () => {
    const { url, seen } = await answering();
    const body = Buffer.from(`\n\n<?xml version="1.0" encoding="ISO-8859-1"?>${envelope("<a>é {{v}}</a>")}`, "latin1");
    await send(`@v = <\nPOST ${url}\n\n< ./my #1 100%.xml`, { files: { "my #1 100%.xml": body } });
    expect(seen[0].body).toMatch(/^<\?xml .*<a>é &lt;<\/a>/);
  });

  test("an invalid request is sent; it fails by itself, and passes with an expectation that holds", async () => {
    const { url, seen } = await answering();
    const invalid = (...more: string[]) => request(url, "contract orders.wsdl", ...more).replace("O-345678", "7");
    const outcomes = await sendAll(`${invalid()}###\n${invalid("expect no-fault")}`, { files });
    expect(seen).toHaveLength(2);
    expect(outcomes.map(({ verdict }) => verdict)).toEqual(["failed", "passed"]);
    expect(outcomes[1].diagnostics).toMatchObject([{ severity: "warning", line: 10 }]);
  });

  test("a contract that cannot be loaded stops only a send that needs it", async () => {
    const { url } = await answering();
    expect(findings(await send(request(url, "contract gone.wsdl")))).toEqual(["warning unusable-contract"]);
    expect((await send(request(url, "contract gone.wsdl", "addressing"))).failure?.message).toContain(
      "gone.wsdl does not exist",
    );
  });

  test("a contract is fetched once a run, and gets the credentials only on the request's own server", async () => {
    const service = () =>
      serve(({ url, method }, response) =>
        reply(
          response,
          method === "POST" ? envelope(CANCELLED) : files[url!.endsWith("xsd") ? "orders.xsd" : "orders.wsdl"],
        ),
      );
    const [own, other] = [await service(), await service()];
    const texts = [own, own, other].map(({ url }) =>
      request(own.url, `contract ${url}/?wsdl`, "auth basic a secret", "expect valid"),
    );
    expect((await sendAll(texts.join("###\n"))).map(findings)).toEqual([[], [], []]);
    const fetches = ({ seen }: typeof own) =>
      seen.filter(({ method }) => method === "GET").map(({ headers }) => "authorization" in headers);
    expect([fetches(own), fetches(other)]).toEqual([
      [true, true],
      [false, false],
    ]);
  });

  test("addressing is added, and an answer to another message is an error", async () => {
    const { url, seen } = await answering(
      envelope(CANCELLED, { header: `<RelatesTo xmlns="${NS.wsa}">urn:other</RelatesTo>` }),
    );
    expect(findings(await send(request(url, "addressing"), { files }))).toEqual(["error wrong-relates-to"]);
    expect(seen[0].body).toMatch(/Action>urn:orders:cancel</);
  });

  test.each(["false", "true"])("MTOM is used for a policy with Optional=%s, or an attachment", async (optional) => {
    const { url, seen } = await answering();
    const policy = `<p:Policy xmlns:p="http://www.w3.org/ns/ws-policy"><OptimizedMimeSerialization p:Optional="${optional}" xmlns="http://schemas.xmlsoap.org/ws/2004/09/policy/optimizedmimeserialization"/></p:Policy>`;
    await send(request(url), {
      files: { ...files, "orders.wsdl": files["orders.wsdl"].replace("<soap:binding", `${policy}$&`) },
    });
    await send(`# @attach scan a.pdf\nPOST ${url}\n\n${envelope("<a>cid:scan</a>")}`, { files: { "a.pdf": "%PDF" } });
    expect(seen.map(({ headers }) => headers["content-type"]!.split(";")[0])).toEqual([
      "multipart/related",
      "multipart/related",
    ]);
    expect(seen[1].body).toMatch(/Content-Type: application\/pdf[^]*%PDF/);
  });

  test("a login as other clients write it", async () => {
    const { url, seen } = await answering();
    await send(`GET /a\nHost: ${new URL(url).host}\nAuthorization: Basic alice open sesame`);
    expect([seen[0].url, seen[0].headers.authorization]).toEqual(["/a", `Basic ${btoa("alice:open sesame")}`]);
  });

  test("key files count from the request file", async () => {
    const [ours, theirs] = [makeIdentity("client"), makeIdentity("server", { hosts: ["127.0.0.1"] })];
    const { url } = await serve((_, response) => reply(response, envelope("")), {
      ...theirs,
      ca: ours.cert,
      requestCert: true,
    });
    const keys = { "my keys/a.key": ours.key, "my keys/a.crt": ours.cert, "ca.crt": theirs.cert };
    const tls = 'tls key="my keys/a.key" cert="my keys\\a.crt" ca=ca.crt';
    expect((await send(request(url, tls), { files: keys })).verdict).toBe("passed");
    const unsigned = await send(request(url, tls, "wss verify trust=ca.crt", "capture a = /*"), { files: keys });
    expect(findings(unsigned)).toEqual(["error security-failure", "error failed-capture"]);
  });

  test("a faulty directive stops its own request only", async () => {
    const { url, seen } = await answering();
    const [first] = await sendAll(`${request(url, "wss sing")}###\n${request(url)}`);
    expect([first.failure?.message, seen.length]).toEqual([expect.stringMatching(/^Line 1: @wss needs/), 1]);
  });
});

describe("what comes back", () => {
  const login = '<html><head><title>Welcome</title></head><body><input type="password"></body></html>';
  test.each([
    [415, "", "probably speaks SOAP 1.2"],
    [200, login, 'a login page, "Welcome". Give credentials'],
    [500, "", "500 Internal Server Error with no body. It failed without a SOAP fault"],
    [500, "<html><title>Oops</title></html>", 'an HTML page, "Oops". It failed without a SOAP fault'],
    [404, "<html><h1>Not here</h1></html>", "Nothing is at this address"],
    [200, '{"ok": true}', "JSON instead of SOAP"],
    [200, "", '"cancelOrder" has a response'],
    [500, envelope(CANCELLED), "an envelope that holds no fault"],
    [200, envelope(CANCELLED).slice(0, -30), "not well-formed"],
  ])("%i with %j is explained", async (status, body, message) => {
    const outcome = await send(request((await answering(body, status)).url), { files });
    expect(outcome.diagnostics).toMatchObject([{ code: "not-soap", message: expect.stringContaining(message) }]);
    expect([outcome.verdict, outcome.response?.body]).toEqual(["failed", body]);
  });

  test("a status that is expected needs no envelope, but a login page is never in order", async () => {
    expect(findings(await send(request((await answering("", 404)).url, "expect status 404")))).toEqual([]);
    expect(findings(await send(request((await answering(login)).url, "expect status 200")))).toEqual([
      "error not-soap",
    ]);
  });

  test("202 with no body is success", async () => {
    expect((await send(request((await answering("", 202)).url))).verdict).toBe("passed");
  });

  test("a fault fails under 200 too", async () => {
    const outcome = await send(request((await answering(envelope(FAULT))).url));
    expect(outcome.response?.fault).toMatchObject({
      code: "s:Client.Late",
      reason: "Too late",
      detail: "<why>shipped</why>",
    });
    expect(findings(outcome)).toEqual(["error unexpected-fault"]);
  });

  test("an invalid response fails a request that names its contract, or expects a valid one", async () => {
    const { url } = await answering(envelope(CANCELLED.replace("cancelled", "gone")));
    const texts = [["contract orders.wsdl"], ["expect valid"], ["contract orders.wsdl", "expect no-fault"], []];
    const outcomes = await sendAll(texts.map((directives) => request(url, ...directives)).join("###\n"), { files });
    expect(outcomes.map(({ verdict }) => verdict)).toEqual(["failed", "failed", "passed", "passed"]);
    expect(outcomes[3].diagnostics).toMatchObject([{ file: "response", severity: "warning" }]);
  });

  test("what arrived before the connection broke is kept", async () => {
    const { url } = await serveRaw((socket) => socket.end("HTTP/1.1 200 OK\r\nContent-Length: 99\r\n\r\n<partial>"));
    expect(await send(request(url))).toMatchObject({
      verdict: "error",
      failure: { kind: "cut-off" },
      response: { body: "<partial>" },
    });
  });

  test("a refused connection, a time-out and a cancellation", async () => {
    expect((await send(request(`http://127.0.0.1:${await freePort()}`))).failure?.kind).toBe("refused");
    expect((await send(request((await serve(() => {})).url, "timeout 30 ms"))).failure?.kind).toBe("timeout");
    const controller = new AbortController();
    const { url } = await serve(() => controller.abort());
    expect((await send(request(url), { signal: controller.signal })).failure?.kind).toBe("cancelled");
  });
});
