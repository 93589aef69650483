// What real callers and the proxies before the mock do.
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { NS } from "../../server/src/xml/namespaces";
import { castile, temporaryFolder } from "../support/cli";
import { about, envelope, ORDERS, post, SOAP11, startMock } from "./calls";

const CANCEL = envelope(about("cancelOrder"));
const FORWARDED = {
  "x-forwarded-proto": "https",
  "x-forwarded-host": "gate.test, inner.test",
  "x-forwarded-prefix": "/mock/",
};
const wsdlAt = async (url: string) => (await fetch(`${url}?wsdl`, { headers: FORWARDED })).text();

test("the mock answers a Timestamp, OPTIONS, a session in the path, large headers and a half-closed connection", async () => {
  const { url } = await startMock({
    ...ORDERS,
    "orders.mock.soap": "# @operation cancelOrder\n# @delay 30\nHTTP/1.1 200 OK",
  });
  const header = `<w:Security xmlns:w="${NS.wsse}"><u:Timestamp xmlns:u="${NS.wsu}"/></w:Security>`;
  const stamped = await post(url, envelope(about("cancelOrder"), { header }));
  const [, created, expires] =
    /Security[^]*Timestamp[^]*Created>(\d[^<]*)[^]*Expires>(\d[^<]*)/.exec(stamped.text) ?? [];
  expect([Date.parse(created) <= Date.now(), Date.parse(expires) > Date.now()]).toEqual([true, true]);

  const plain = await post(`${url};jsessionid=A1`, CANCEL, { ...SOAP11, cookie: `a=${"x".repeat(60_000)}` });
  expect([plain.status, plain.text.includes("Security")]).toEqual([200, false]);
  const options = await fetch(url, { method: "OPTIONS" });
  expect([options.status, options.headers.get("allow")]).toEqual([200, "POST, OPTIONS"]);
  expect(await wsdlAt(url)).not.toContain("gate.test");

  const { hostname, port, pathname } = new URL(url);
  expect(Number(port)).toBeGreaterThan(0);
  const socket = connect({ host: hostname, port: Number(port), allowHalfOpen: true });
  socket.end(
    `POST ${pathname} HTTP/1.1\r\nHost: a\r\nContent-Type: text/xml\r\nContent-Length: ${CANCEL.length}\r\n\r\n${CANCEL}`,
  );
  expect(await text(socket)).toMatch(/^HTTP\/1.1 200[^]*cancelOrderResponse/);
});

test("behind a proxy, the contract has the proxy's address", async () => {
  const { url } = await startMock(ORDERS, ["--behind-proxy"]);
  expect(await wsdlAt(url)).toContain('location="https://gate.test/mock/orders"');
});

test("?singleWsdl needs no other document", async () => {
  const { url } = await startMock({
    "a.wsdl": `<definitions xmlns="${NS.wsdl}" xmlns:s="${NS.soap}" xmlns:t="urn:t" targetNamespace="urn:t"><import namespace="urn:t" location="b.wsdl"/>
      <binding name="B" type="t:P"><s:binding transport="http://schemas.xmlsoap.org/soap/http"/><operation name="go"><input><s:body use="literal"/></input></operation></binding></definitions>`,
    "b.wsdl": `<w:definitions xmlns:w="${NS.wsdl}" xmlns:x="${NS.xs}" xmlns:t="urn:d" xmlns:m="urn:t" targetNamespace="urn:t">
      <w:types><x:schema targetNamespace="urn:i"><x:import namespace="urn:d" schemaLocation="d.xsd"/></x:schema></w:types>
      <w:message name="M"><w:part name="p" element="t:go"/></w:message><w:portType name="P"><w:operation name="go"><w:input message="m:M"/></w:operation></w:portType></w:definitions>`,
    "d.xsd": `<schema xmlns="${NS.xs}" xmlns:d="urn:d" targetNamespace="urn:d"><include schemaLocation="e.xsd"/><element name="go" type="d:Outer"/></schema>`,
    "e.xsd": `<x:schema xmlns:x="${NS.xs}"><x:simpleType name="Outer"><x:restriction base="Inner"/></x:simpleType>
      <x:simpleType name="Inner"><x:restriction base="x:string"><x:enumeration value="only"/></x:restriction></x:simpleType></x:schema>`,
  });
  const single = await (await fetch(`${url}?singleWsdl`)).text();
  expect(single).not.toMatch(/\?(?:xsd|wsdl)/);
  const { stdout, stderr } = await castile(["sample", "one.wsdl", "go"], {
    cwd: temporaryFolder({ "one.wsdl": single }),
  });
  expect([stdout.includes(">only</"), stderr]).toEqual([true, ""]);
});
