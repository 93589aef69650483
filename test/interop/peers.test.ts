import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { contractCheck, fastInfoset, hasPeers, serviceUrl, wssSecure, wssVerify, xsdCheck } from "../peers/peers";
import { temporaryFolder } from "../support/cli";

const envelope = (body: string) =>
  `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>${body}</s:Body></s:Envelope>`;
const schema = `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="count" type="int"/></schema>`;

// A peer that accepts everything would make the other tests of this suite pass for nothing.
describe.skipIf(!hasPeers)("the peers", () => {
  test.each(["metro-soap11", "axis-encoded", "wss-signed", "php", "spyne"] as const)(
    "%s serves its contract",
    async (service) => {
      const response = await fetch(`${await serviceUrl(service)}?wsdl`);
      expect(await response.text()).toContain("portType");
    },
  );

  test("Xerces tells a valid instance or envelope from an invalid one", async () => {
    const folder = temporaryFolder({
      "count.xsd": schema,
      "count.wsdl": `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/"><types>${schema}</types></definitions>`,
      "good.xml": "<count>1</count>",
      "bad.xml": "<count>one</count>",
      "good-envelope.xml": envelope("<count>1</count>"),
      "bad-envelope.xml": envelope("<count>one</count>"),
    });
    const at = (name: string) => join(folder, name);
    const kinds = ["good", "bad"];
    const instances = await xsdCheck(kinds.map((kind) => ({ schema: at("count.xsd"), instance: at(`${kind}.xml`) })));
    expect(instances.map(({ valid }) => valid)).toEqual([true, false]);
    const envelopes = await contractCheck(
      kinds.map((kind) => ({ contract: at("count.wsdl"), envelope: at(`${kind}-envelope.xml`) })),
    );
    expect(envelopes.map(({ errors }) => errors.length === 0)).toEqual([true, false]);
  });

  test("Fast Infoset goes there and back", async () => {
    const encoded = await fastInfoset("encode", "<greeting>héllo</greeting>");
    expect(encoded.subarray(0, 2).toString("hex")).toBe("e000");
    expect(String(await fastInfoset("decode", encoded))).toContain("<greeting>héllo</greeting>");
  });

  test("WSS4J accepts its own signature, and not after a change", async () => {
    const signed = await wssSecure(envelope("<count>1</count>"), "sign");
    expect(await wssVerify(signed)).toMatchObject({ ok: true, verified: ["signed:Body"] });
    expect(await wssVerify(signed.replace("<count>1", "<count>2"))).toMatchObject({ ok: false });
  });
});
