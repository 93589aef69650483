import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readPayload } from "../../server/src/codecs/payload";
import { NS } from "../../server/src/xml/namespaces";
import { castile, projectRoot } from "../support/cli";
import { about, envelope, ORDERS, post, SOAP11, SOAP12, startMock } from "./calls";
import { mockOf } from "./in-memory";

const CANCEL = envelope(about("cancelOrder"));
const CANCEL12 = envelope(about("cancelOrder"), { namespace: NS.env });
const AT12 = { url: "/orders12", headers: SOAP12 };

const cancelled = (status: string) =>
  envelope(`<o:cancelOrderResponse><o:status>${status}</o:status></o:cancelOrderResponse>`);
const answering = (answers: string, more = {}) => mockOf({ ...ORDERS, "orders.mock.soap": answers, ...more });

test("the first answer whose conditions hold is given, else the last without any, else the sample", async () => {
  const { call } = await answering(`###\n${cancelled("old")}\n###\n${cancelled("usual")}
### One\n# @when //o:orderId = "O-000001"\n${cancelled("one")}
### Low\n# @when starts-with(//o:orderId, "O-0")\n# @when not(//o:reason)\n${cancelled("low")}`);
  const statusFor = async (id: string) =>
    /status>(\w+)/.exec((await call(envelope(about("cancelOrder", id)))).text)?.[1];
  expect([await statusFor("O-000001"), await statusFor("O-000002"), await statusFor("O-100000")]).toEqual([
    "one",
    "low",
    "usual",
  ]);
  expect((await call(envelope(about("getOrder")))).text).toContain("getOrderResponse");
  expect((await call(envelope(about("cancelOrder", "1")))).fault?.code).toBe("Client");
});

test("a copied value stays text, in the body and in a header", async () => {
  const { call } = await answering(
    `# @capture why = //o:reason\nHTTP/1.1 200 OK\nSet-Cookie: why={{why}}\nSet-Cookie: b=2\n\n${cancelled("{{why}}")}`,
  );
  const because = (reason: string) => call(CANCEL.replace("</o:cancelOrder>", `<o:reason>${reason}</o:reason>$&`));
  const { text, headers } = await because("&lt;b>&amp; {{$uuid}}");
  expect(text).toContain(">&lt;b&gt;&amp; {{$uuid}}<");
  expect(headers.slice(1)).toEqual([
    ["Set-Cookie", "why=<b>& {{$uuid}}"],
    ["Set-Cookie", "b=2"],
  ]);
  expect((await because("a\nb")).fault?.reason).toMatch(/orders.mock.soap:1 .*line break/);
  expect((await call(CANCEL)).notes[1]).toMatch(/\{\{why\}\} is empty/);
});

test("a declared fault needs no body, and has its own addressing action", async () => {
  const { call } = await answering("###\n# @fault orderFault\n# @delay 250\n");
  const reply = await call(envelope(about("cancelOrder"), { header: "<a:MessageID>urn:1</a:MessageID>" }));
  expect(reply).toMatchObject({
    status: 500,
    delayMs: 250,
    text: expect.stringMatching(/Fault:orderFault<.*unknownOrder/s),
  });
  expect((await call(envelope(about("getOrder")))).status).toBe(200);
});

test("an answer written in one version of SOAP serves the other", async () => {
  expect((await (await answering(cancelled("x"))).call(CANCEL12, AT12)).text).toBe(
    cancelled("x").replace(NS.soapenv, NS.env),
  );
  const fault =
    '<s:Fault><faultcode>s:Client</faultcode><faultstring>A &amp; B</faultstring><detail xmlns:x="urn:x"><x:why/></detail></s:Fault>';
  const reply = await (await answering(envelope(fault))).call(CANCEL12, AT12);
  expect(reply).toMatchObject({ status: 400, fault: { version: "1.2", code: "Sender", reason: "A & B" } });
  expect(reply.text).toContain('<x:why xmlns:x="urn:x"/>');
  expect((await (await answering(reply.text)).call(CANCEL)).fault).toEqual({
    version: "1.1",
    code: "Client",
    reason: "A & B",
  });
});

test("an answer may be a bare status or a page, and may be for one port", async () => {
  const { call } = await answering(
    "###\n# @port OrdersSoap\nHTTP/1.1 503 Busy\nRetry-After: 5\n\n###\n# @port OrdersSoap12\nHTTP/1.1 502\n\n<html>Down</html>",
  );
  expect(await call(CANCEL)).toMatchObject({ status: 503, reason: "Busy", text: "", headers: [["Retry-After", "5"]] });
  expect(await call(CANCEL12, AT12)).toMatchObject({
    status: 502,
    text: "<html>Down</html>",
    type: "text/html; charset=utf-8",
  });
});

test("an attachment is base64 to a plain caller, a part to one that takes MTOM, and SwA where no element holds it", async () => {
  const xsd = ORDERS["orders.xsd"].replace(/("cancelOrderResponse">.*?)tns:OrderStatus/s, "$1xs:base64Binary");
  const files = { "orders.xsd": xsd, "slip.pdf": "%PDF", "body.xml": cancelled("cid:slip") };
  const { call } = await answering("# @attach slip ./slip.pdf\nHTTP/1.1 200 OK\n\n< ./body.xml", files);
  expect(await call(CANCEL)).toMatchObject({ codec: "text", text: expect.stringContaining(`>${btoa("%PDF")}<`) });
  const { codec, attachments } = await call(CANCEL, { headers: { ...SOAP11, accept: "application/xop+xml" } });
  expect([codec, attachments[0].type, String(await readPayload(attachments[0].payload))]).toEqual([
    "mtom",
    "application/pdf",
    "%PDF",
  ]);
  expect((await (await answering("###\n# @attach slip ./slip.pdf\n", files)).call(CANCEL)).codec).toBe("swa");
});

test.each([
  ["# @when //o:orderId[", /does not parse/],
  ["# @delay soon", /must be a number/],
  ["# @attach a ./gone.pdf", /no file/],
  ["# @operation cancelOrder\n# @fault oops", /declares orderFault/],
  ["HTTP/1.1 200 OK\nX-Path: {{$env PATH}}", /no secrets/],
])("a faulty answer gives a fault that names its place: %s", async (lines, cause) => {
  const { fault } = await (await answering(`\n###\n${lines}\n`)).call(CANCEL);
  expect(fault).toMatchObject({ code: "Server", reason: expect.stringContaining("orders.mock.soap:2") });
  expect(fault?.reason).toMatch(cause);
});

test("only the contract's own files count", async () => {
  const others = { "ordersOld.mock.soap": "501", "orders.v2.wsdl": "", "orders.v2.mock.soap": "502" };
  expect((await (await mockOf({ ...ORDERS, ...others })).call(CANCEL)).status).toBe(200);
  expect((await (await mockOf({ ...ORDERS, "orders.outage.mock.soap": "503" })).call(CANCEL)).status).toBe(503);
});

test("`castile answer` adds valid answers, which a running mock gives at once", async () => {
  const { url, folder: cwd, stop } = await startMock(ORDERS);
  const path = join(cwd, "orders.mock.soap");
  expect(await castile(["answer", "orders.wsdl", "cancelOrder"], { cwd })).toMatchObject({
    status: 0,
    stdout: "orders.mock.soap\n",
  });
  await castile(["answer", "orders.wsdl", "cancelOrder", "--fault", "orderFault"], { cwd });
  expect(JSON.parse((await castile(["check", path, "--format", "json"])).stdout)[0].diagnostics).toEqual([]);
  expect(await post(url, CANCEL)).toMatchObject({ status: 500, text: expect.stringContaining("unknownOrder") });

  writeFileSync(
    path,
    readFileSync(path, "utf8").replace("unknownOrder", "lost").replace("HTTP/1.1 500", "# @delay 20\n$&"),
  );
  await expect.poll(async () => (await post(url, CANCEL)).text).toContain(">lost<");
  rmSync(path);
  await expect.poll(async () => (await post(url, CANCEL)).status).toBe(200);
  expect((await stop()).stderr).toMatch(/^orders.mock.soap:\d+:\d+: error.*"lost"[^\n]*\n$/);
});

test("the example's requests pass against the example's answers", async () => {
  const names = ["orders.wsdl", "orders.xsd", "orders.mock.soap", "orders.soap"];
  const files = Object.fromEntries(
    names.map((name) => [name, readFileSync(join(projectRoot, "examples/orders", name))]),
  );
  const { url, folder: cwd } = await startMock(files);
  const { status, stdout } = await castile(["test", ".", "--var", `service=${new URL(url).origin}`], { cwd });
  expect([status, stdout]).toEqual([0, expect.stringContaining("4 passed, 0 failed")]);
  const checked = JSON.parse((await castile(["check", ".", "--format", "json"], { cwd })).stdout);
  expect(checked.flatMap(({ diagnostics }) => diagnostics)).toEqual([]);
});
