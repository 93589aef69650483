// The limits that take more than an input of some size: time, the disk, keys and the mock.

import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import forge from "node-forge";
import { expect, onTestFinished, test, vi } from "vitest";
import { NS } from "../../server/src/xml/namespaces";
import { filesOf, nested } from "../support/extremes";
import { startServer } from "../support/lsp";
import { makeIdentity, pkcs12Of } from "../support/certificates";
import { castile, projectRoot, temporaryFolder } from "../support/cli";
import { serve } from "../http/servers";
import { capped, outputOf } from "./capped";
import { envelope } from "./cases";

const XML = { "Content-Type": "text/xml" };

test("Time without progress: 57 s are waited for, and 63 are not", async () => {
  const after = (seconds: number) =>
    outputOf(
      {},
      { respond: (response) => setTimeout(seconds * 1000).then(() => response.writeHead(200, XML).end(envelope())) },
    );
  expect(await Promise.all([after(57), after(63)])).toEqual([
    expect.stringContaining("200 OK"),
    expect.stringMatching(/60 s/),
  ]);
});

test("MTOM and SwA attachments: a download stops short of a full disk, which is simulated", async () => {
  const withFree = (megabytes: number) => {
    const files = {
      "disk.cjs": `require("fs/promises").statfs = async () => ({ blocks: 1, bsize: 1e6, bavail: ${megabytes} });`,
    };
    const headers = { "Content-Type": 'multipart/related; boundary=b; type="text/xml"' };
    const body = `--b\r\nContent-Type: text/xml\r\n\r\n${envelope()}\r\n--b\r\n\r\n${"x".repeat(70e6)}\r\n--b--`;
    return outputOf({ files, answer: { headers, body } }, { options: "--require ./disk.cjs" });
  };
  expect(await withFree(200)).not.toContain("was stopped");
  expect(await withFree(199)).toContain("under 200 MB left");
});

test("An envelope sent to the mock: 50 MB are answered, and a byte more is not", async () => {
  const mock = capped(projectRoot, ["mock", join("examples", "orders", "orders.wsdl"), "--listen", "0"]);
  const [address] = await mock.lines();
  expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\//);
  const request = envelope('<getOrder xmlns="urn:example:orders"><orderId>O-100001</orderId></getOrder>');
  const statusOf = async (size: number) =>
    (await fetch(address, { method: "POST", headers: XML, body: request.padEnd(size) })).status;
  expect([await statusOf(50e6), await statusOf(50e6 + 1)]).toEqual([200, 413]);
});

test("Signatures and keys in a response: 100 are verified, and 101 are not", async () => {
  const { key, cert } = makeIdentity("signer");
  const files = { "a.pem": key + cert };
  const { url, seen } = await serve((_, response) => response.writeHead(200, XML).end(envelope()));
  const request = `# @wss sign key=a.pem\nPOST ${url}\n\n${envelope("<a/>")}`;
  await castile(["send", "a.soap"], { cwd: temporaryFolder({ ...files, "a.soap": request }) });
  const withSignatures = (count: number) => {
    const body = seen[0].body.replace(/<ds:Signature[ >][^]*<\/ds:Signature>/, (one) =>
      one.replace(/ (?:wsu:)?Id="[^"]*"/g, "").repeat(count),
    );
    return outputOf({ files, head: "# @wss verify trust=a.pem", answer: { body }, args: ["test", "a.soap"] });
  };
  expect(await withSignatures(100)).toContain("1 passed");
  expect(await withSignatures(101)).toContain("limit of 100 signatures");
});

test("Rounds of a PKCS#12 password: 2,000,000 are tried, and more are not", async () => {
  const withRounds = (rounds: number) => {
    const store = forge.asn1.fromDer(Buffer.from(pkcs12Of(makeIdentity("signer"), "secret")).toString("binary"));
    const raise = (node: forge.asn1.Asn1): void => {
      if (Array.isArray(node.value)) return node.value.forEach(raise);
      if (node.type === forge.asn1.Type.INTEGER && node.value === "\x10")
        node.value = forge.asn1.integerToDer(rounds).getBytes();
      if (node.type !== forge.asn1.Type.OCTETSTRING || !node.value.startsWith("\x30\x82")) return;
      const inner = forge.asn1.fromDer(node.value);
      raise(inner);
      node.value = forge.asn1.toDer(inner).getBytes();
    };
    raise(store);
    const files = { "a.p12": Buffer.from(forge.asn1.toDer(store).getBytes(), "binary") };
    return outputOf({ files, head: "# @wss sign key=a.p12 password=secret", answer: { body: envelope() } });
  };
  expect(await withRounds(2_000_000)).toContain("is encrypted");
  expect(await withRounds(2_000_001)).toContain("limit of 2,000,000");
});

test("A policy: the hover says where it has over 64 alternatives or 100 levels", async () => {
  vi.stubEnv("NODE_OPTIONS", "--max-old-space-size=512");
  onTestFinished(() => void vi.unstubAllEnvs());
  const isTooLarge = async (policy: string) => {
    const { "a.wsdl": wsdl, "a.xsd": xsd } = filesOf("nested-instance", 1);
    const attached = `<p:Policy xmlns:p="${NS.wsp}" xmlns:a="${NS.wsam}">${policy}</p:Policy><s:binding `;
    const server = await startServer(`//- a.wsdl\n${wsdl.replace("<s:binding ", attached)}\n//- a.xsd\n${xsd}`);
    const hover = JSON.stringify(await server.request("textDocument/hover", server.at("a.wsdl", '$0o"><s:operation')));
    expect(hover).toContain("Addressing");
    return hover.includes("too large to read in full");
  };
  const wide = (count: number) => `<p:ExactlyOne>${"<p:All><a:Addressing/></p:All>".repeat(count)}</p:ExactlyOne>`;
  const deep = (count: number) => `<a:Addressing/>${nested(count, "<p:All>", "</p:All>")}`;
  expect(await Promise.all([wide(64), wide(65), deep(97), deep(101)].map(isTooLarge))).toEqual([
    false,
    true,
    false,
    true,
  ]);
});
