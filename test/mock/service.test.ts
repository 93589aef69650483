import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { encodeMessage } from "../../server/src/codecs/encode";
import { readPayload } from "../../server/src/codecs/payload";
import { NS } from "../../server/src/xml/namespaces";
import { about, envelope, ORDERS, SOAP11, SOAP12 } from "./calls";
import { mockOf } from "./in-memory";

const GET = envelope(about("getOrder"));
const GET12 = envelope(about("getOrder"), { namespace: NS.env });
const AT12 = { url: "/orders12", headers: SOAP12 };

function withWsdl(...replacements: [string | RegExp, string][]) {
  return {
    ...ORDERS,
    "orders.wsdl": replacements.reduce((text, [from, to]) => text.replace(from, to), ORDERS["orders.wsdl"]),
  };
}

describe("answers", () => {
  test("are in the caller's version of SOAP", async () => {
    const { call } = await mockOf();
    expect(await call(GET)).toMatchObject({ status: 200, operation: "getOrder", type: SOAP11["content-type"] });
    const reply = await call(GET12, AT12);
    expect(reply).toMatchObject({ status: 200, type: SOAP12["content-type"], fault: undefined });
    expect(reply.text).toContain(NS.env);
  });

  test("go by the body, whatever the action says", async () => {
    const { call } = await mockOf();
    expect((await call(GET, { headers: { ...SOAP11, soapaction: '"urn:orders:cancel"' } })).text).toContain(
      "getOrderResponse",
    );
  });

  test("go by the action where two operations take one element", async () => {
    const { call } = await mockOf(withWsdl(['element="tns:cancelOrder"', 'element="tns:getOrder"']));
    const operationFor = async (soapaction: string) =>
      (await call(GET, { headers: { ...SOAP11, soapaction } })).operation;
    expect([await operationFor('"urn:orders:cancel"'), await operationFor("urn:orders:get")]).toEqual([
      "cancelOrder",
      "getOrder",
    ]);
    const headers = { "content-type": 'application/soap+xml; action="urn:orders:cancel"' };
    expect((await call(GET12, { ...AT12, headers })).operation).toBe("cancelOrder");
  });

  test("to a one-way call are an empty 202", async () => {
    const { call } = await mockOf();
    const report =
      "<o:reportDelivery><o:orderId>O-100042</o:orderId><o:deliveredAt>2024-01-01T00:00:00Z</o:deliveredAt></o:reportDelivery>";
    expect(await call(envelope(report))).toMatchObject({ status: 202, text: "", type: undefined });
  });

  test.each(["mtom", "swa", "fastinfoset"] as const)("come in the caller's codec: %s", async (codec) => {
    const { call } = await mockOf();
    for (const [text, url, type] of [
      [GET, "/orders", SOAP11],
      [GET12, "/orders12", SOAP12],
    ] as const) {
      const { contentType, payload } = await encodeMessage(
        { envelope: text, contentType: type["content-type"], attachments: [] },
        codec,
      );
      const reply = await call(await readPayload(payload), { url, headers: { "content-type": contentType } });
      expect(reply).toMatchObject({ status: 200, codec, text: expect.stringContaining("getOrderResponse") });
    }
  });

  test("carry the attachment that a swaRef names", async () => {
    const xsd = ORDERS["orders.xsd"]
      .replace("<xs:annotation>", `<xs:import namespace="${NS.swaref}"/><xs:annotation>`)
      .replace('name="order" type="tns:Order"', `name="order" type="r:swaRef" xmlns:r="${NS.swaref}"`);
    const reply = await (await mockOf({ ...ORDERS, "orders.xsd": xsd })).call(GET);
    expect(reply).toMatchObject({
      codec: "swa",
      text: expect.stringContaining(">cid:order<"),
      attachments: [{ id: "order" }],
    });
  });

  test("relate to each request's own message ID, faults too", async () => {
    const { call } = await mockOf();
    const header = (id: string, action = "urn:orders:get") =>
      `<a:Action s:mustUnderstand="1">${action}</a:Action><a:MessageID>${id}</a:MessageID>`;
    for (const id of ["urn:1", "urn:2"]) {
      const { text } = await call(envelope(about("getOrder"), { header: header(id) }));
      expect(text).toMatch(
        new RegExp(`Action[^>]*>urn:example:orders:Orders:getOrderResponse<.*RelatesTo[^>]*>${id}<`, "s"),
      );
    }
    const refused = await call(envelope(about("getOrder"), { header: header("urn:3", "urn:other") }));
    expect(refused.fault?.code).toBe("ActionNotSupported");
    expect(refused.text).toMatch(/soap\/fault<.*RelatesTo[^>]*>urn:3</s);
    expect((await call(GET)).text).not.toContain("RelatesTo");
  });
});

describe("faults", () => {
  const stranger = '<x:audit xmlns:x="urn:x" s:mustUnderstand="1"/>';
  const in12 = { namespace: NS.env };
  test.each([
    ["an invalid value", envelope(about("getOrder", "42")), {}, 500, "1.1 Client", /^Line 3, column 32: .*"42"/],
    ["an invalid value in 1.2", envelope(about("getOrder", "42"), in12), AT12, 400, "1.2 Sender", /"42"/],
    ["a variable left in", envelope(about("getOrder", "{{id}}")), {}, 500, "1.1 Client", /\{\{id/],
    ["an unknown operation", envelope("<o:refund/>"), {}, 500, "1.1 Client", /No operation.*<refund>.*<getOrder>/],
    ["the wrong namespace", GET.replace("urn:example:orders", "urn:x"), {}, 500, "1.1 Client", /urn:x/],
    ["an empty body", envelope(""), {}, 500, "1.1 Client", /empty body/],
    ["no body", `<Envelope xmlns="${NS.soapenv}"/>`, {}, 500, "1.1 Client", /Body/],
    ["nothing", "", {}, 500, "1.1 Client", /empty/],
    ["JSON", "{}", AT12, 400, "1.2 Sender", /not XML/],
    ["a cut-off envelope", GET12.slice(0, -30), AT12, 400, "1.2 Sender", /^Line \d/],
    ["a control character", envelope(about("getOrder", "\x1b")), {}, 500, "1.1 Client", /^Line 3/],
    [
      "1.2 at a 1.1 port",
      GET12,
      { headers: SOAP12 },
      500,
      "1.2 VersionMismatch",
      /Send it to http:..mock.test.orders12/,
    ],
    ["1.1 at a 1.2 port", GET, { url: "/orders12" }, 500, "1.1 VersionMismatch", /is for SOAP 1.2/],
    ["another envelope", envelope("", { namespace: "urn:x" }), {}, 500, "1.1 VersionMismatch", /urn:x/],
    [
      "a mandatory header",
      envelope(about("getOrder", "42"), { header: stranger }),
      {},
      500,
      "1.1 MustUnderstand",
      /<audit>/,
    ],
    [
      "a mandatory header in 1.2",
      envelope(about("getOrder"), { header: stranger, ...in12 }),
      AT12,
      500,
      "1.2 MustUnderstand",
      /<audit>/,
    ],
    ["a PUT", GET, { method: "PUT" }, 405, "1.1 Client", /POST/],
    ["a GET", "", { method: "GET", url: "/orders12", headers: {} }, 405, "1.2 Sender", /orders12\?wsdl/],
    ["another path", GET, { url: "/nowhere" }, 404, "1.1 Client", /\/orders or \/orders12/],
    ["another content type", GET, { headers: { "content-type": "application/json" } }, 415, "1.1 Client", /text\/xml/],
    ["the other version's content type", GET12, { url: "/orders12" }, 415, "1.2 Sender", /application\/soap\+xml/],
    ["an unknown compression", GET, { headers: { ...SOAP11, "content-encoding": "lzw" } }, 415, "1.1 Client", /gzip/],
    [
      "an announced excess",
      GET.repeat(2000),
      { headers: { ...SOAP11, "content-length": "600000000" } },
      413,
      "1.1 Client",
      /50 MB/,
    ],
  ])("for %s", async (_, body, options, status, code, reason) => {
    const { fault, ...reply } = await (await mockOf()).call(body, options);
    expect([reply.status, `${fault?.version} ${fault?.code}`]).toEqual([status, code]);
    expect(fault?.reason).toMatch(reason);
    expect(reply.type).toBe((fault?.version === "1.1" ? SOAP11 : SOAP12)["content-type"]);
  });

  test("are not given for a header that is optional, for another actor, or declared", async () => {
    const { call } = await mockOf();
    const declared = '<o:requestContext s:mustUnderstand="1"><o:channel>web</o:channel></o:requestContext>';
    for (const header of [stranger.replace('"1"', '"0"'), stranger.replace("/>", ' s:actor="urn:other"/>'), declared]) {
      expect((await call(envelope(about("getOrder"), { header }))).status).toBe(200);
    }
  });

  test("come for an envelope that grows past the limit, chunked or compressed", async () => {
    const { call } = await mockOf(ORDERS, { maxEnvelopeBytes: 1_000_000 });
    const large = GET + " ".repeat(1_000_000);
    const headers = { ...SOAP11, "content-encoding": "gzip" };
    const replies = [
      await call(large),
      await call(gzipSync(large), { headers }),
      await call(gzipSync(GET), { headers }),
    ];
    expect(replies.map(({ status }) => status)).toEqual([413, 413, 200]);
  });

  test("blame the caller, in well-formed XML, for any damage to a request", async () => {
    const { call } = await mockOf();
    await fc.assert(
      fc.asyncProperty(
        fc.nat(GET.length),
        fc.nat(20),
        fc.string({ unit: "binary", maxLength: 4 }),
        async (at, cut, put) => {
          const { status, fault } = await call(GET.slice(0, at) + put + GET.slice(at + cut));
          if (status !== 200) expect(["Client", "VersionMismatch"]).toContain(fault?.code);
        },
      ),
      { numRuns: 300 },
    );
  });
});

describe("endpoints", () => {
  const pathsOf = async (files: typeof ORDERS) => (await mockOf(files)).service.routes.map(({ path }) => path);

  test("that share an address get a path each, and the shared one serves both", async () => {
    const files = withWsdl(["/orders12", "/orders"]);
    expect(await pathsOf(files)).toEqual(["/orders", "/orders/OrdersSoap12"]);
    expect((await (await mockOf(files)).call(GET12, { headers: SOAP12 })).status).toBe(200);
  });

  test("keep the path behind a placeholder host, and are named where there is none", async () => {
    const files = withWsdl(
      ["http://127.0.0.1:8088/orders12", "REPLACE_ME"],
      ["127.0.0.1:8088/orders", "${host}:{port}/my shop?x=1"],
    );
    expect(await pathsOf(files)).toEqual(["/my%20shop", "/OrdersSoap12"]);
  });

  test("are made for bindings without a service, which the served contract then has", async () => {
    const { get } = await mockOf(withWsdl([/<wsdl:service.*<\/wsdl:service>/s, ""]));
    expect((await get("/OrdersSoapBinding?wsdl")).text).toMatch(
      /<wsdl:service.*soap12:address location="http:..mock.test.OrdersSoap12Binding"/s,
    );
  });
});

describe("?wsdl", () => {
  test("leads to the mock alone, built-in schemas included", async () => {
    const imported = `<xs:import namespace="${NS.xml}" schemaLocation="http://www.w3.org/2001/xml.xsd"/>`;
    const { get } = await mockOf(withWsdl(["<xs:include", `${imported}<xs:include`]));
    const { text } = await get("/orders12?WSDL");
    const urls = [...text.matchAll(/ocation="([^"]*)"/g)].map(([, url]) => url.replace("http://mock.test", ""));
    expect(urls).toEqual(["/orders?xsd=xml.xsd", "/orders?xsd=1", "/orders", "/orders12"]);
    expect((await get(urls[0])).text).toContain('name="lang"');
    expect((await get(urls[1])).text).toBe(ORDERS["orders.xsd"]);
  });

  test("is UTF-8, whatever the file is", async () => {
    const latin = ORDERS["orders.wsdl"].replace("UTF-8", "ISO-8859-1").replace("A shop", "A café");
    const { get } = await mockOf({ ...ORDERS, "orders.wsdl": Buffer.from(latin, "latin1") });
    expect((await get("/orders?wsdl")).text).toMatch(/^<\?xml version="1.0" encoding="UTF-8".*A café/s);
  });

  test("serves no other file, not even one that an import names", async () => {
    const files = {
      ...withWsdl(["<xs:include", '<xs:include schemaLocation="notes.xml"/><xs:include']),
      "notes.xml": "<private/>",
    };
    const { get } = await mockOf(files);
    for (const url of [
      "/notes.xml",
      "/orders.xsd",
      "/orders?xsd=notes.xml",
      "/orders?xsd=../notes.xml",
      "/orders?xsd=2",
    ]) {
      expect((await get(url)).status).toBe(404);
    }
    expect((await get("/orders?xsd=1")).text).toBe(ORDERS["orders.xsd"]);
  });
});
