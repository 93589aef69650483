import { once } from "node:events";
import { rmSync, writeFileSync } from "node:fs";
import { get } from "node:https";
import { connect } from "node:net";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { createClientAsync } from "soap";
import { expect, test } from "vitest";
import { NS } from "../../server/src/xml/namespaces";
import { makeIdentity } from "../support/certificates";
import { castile, temporaryFolder } from "../support/cli";
import { about, envelope, ORDERS, post, startMock } from "./calls";

const GET = envelope(about("getOrder"));

test("node-soap loads the mock's contract, calls it, and reads answers and faults", async () => {
  const mock = await startMock(ORDERS);
  expect(await mock.lines(2)).toEqual([expect.stringMatching(/^http:\/\/127\.0\.0\.1:\d+\/orders$/), `${mock.url}12`]);
  for (const forceSoap12Headers of [false, true]) {
    const client = await createClientAsync(`${mock.url}?wsdl`, { forceSoap12Headers, disableCache: true });
    client.setEndpoint(mock.url + (forceSoap12Headers ? "12" : ""));
    const [{ order }] = await client.getOrderAsync({ orderId: "O-100042" });
    expect(order).toMatchObject({ status: "placed", orderId: expect.stringMatching(/^O-\d{6}$/) });
    await expect(client.getOrderAsync({ orderId: "42" })).rejects.toThrow(/"42"/);
  }
  expect(await mock.stop()).toMatchObject({ stderr: "" });
});

test("changes to the contract apply at once, and one that breaks it leaves the last in service", async () => {
  const { url, folder, stop } = await startMock(ORDERS);
  const statusOf = async (id: string) => (await post(url, envelope(about("getOrder", id)))).status;
  expect(await statusOf("X-1")).toBe(500);
  writeFileSync(join(folder, "orders.xsd"), ORDERS["orders.xsd"].replace("O-[0-9]{6}", "X-[0-9]"));
  await expect.poll(() => statusOf("X-1")).toBe(200);
  rmSync(join(folder, "orders.wsdl"));
  expect(await statusOf("X-1")).toBe(200);
  writeFileSync(join(folder, "orders.wsdl"), ORDERS["orders.wsdl"].replace("8088/orders", "8088/moved"));
  await expect.poll(() => statusOf("X-1")).toBe(404);
  expect((await stop()).stdout).toContain("/moved\n");
});

test("ill-formed and abandoned requests do not stop it", async () => {
  const { url } = await startMock(ORDERS);
  const head = "POST /orders HTTP/1.1\r\nHost: x\r\nContent-Type: text/xml\r\n";
  for (const bytes of [
    "nonsense\r\n\r\n",
    `${head}Content-Length: 999\r\n\r\n<s:Env`,
    `${head}Transfer-Encoding: chunked\r\n\r\nzz\r\n`,
    head,
  ]) {
    const socket = connect(Number(new URL(url).port), "127.0.0.1");
    await once(socket.resume().end(bytes), "close");
  }
  expect((await post(url, GET)).status).toBe(200);
});

test("a caller that sends too much gets to read the 413", async () => {
  const { url } = await startMock(ORDERS, ["--max-envelope", "1"]);
  expect(await post(url, GET + " ".repeat(20_000_000))).toMatchObject({
    status: 413,
    text: expect.stringContaining("1 MB"),
  });
});

test("a caller that reads only when it has sent all gets the 413 too", async () => {
  const { url } = await startMock(ORDERS, ["--max-envelope", "1"]);
  const body = Buffer.alloc(20_000_000, " ");
  const socket = connect(Number(new URL(url).port), "127.0.0.1");
  socket.write(
    `POST ${new URL(url).pathname} HTTP/1.1\r\nHost: x\r\nContent-Type: text/xml\r\nContent-Length: ${body.length}\r\n\r\n`,
  );
  await new Promise((resolve, reject) => socket.on("error", reject).write(body, resolve));
  expect(await text(socket)).toMatch(/^HTTP\/1.1 413/);
});

test("with a key it speaks HTTPS, and its contract says so", async () => {
  const { key, cert } = makeIdentity("localhost");
  const { url } = await startMock({ ...ORDERS, "key.pem": key, "cert.pem": cert }, [
    "--key",
    "key.pem",
    "--cert",
    "cert.pem",
  ]);
  const [response] = await once(get(`${url}?wsdl`, { ca: cert, checkServerIdentity: () => undefined }), "response");
  expect(url).toMatch(/^https:/);
  expect(await text(response)).toContain(`location="${url}"`);
});

test("the log tells why a request was refused, and keeps secrets", async () => {
  const { url, stop } = await startMock(ORDERS, ["--log", "full"]);
  const header = `<Security xmlns="${NS.wsse}"><UsernameToken><Username>al</Username><Password>hunter2</Password></UsernameToken></Security>`;
  await post(`${url}?key=hunter2`, envelope(about("getOrder", "42"), { header }));
  const { stderr } = await stop();
  expect(stderr).toMatch(/500 POST \/orders getOrder \d+ ms\n {2}Line 3.*Request:.*<s:Body>.*Response:.*faultcode/s);
  expect(stderr).not.toContain("hunter2");
});

test("what keeps it from starting is named", async () => {
  const { url } = await startMock(ORDERS);
  const cwd = temporaryFolder(ORDERS);
  for (const [args, cause] of [
    [["orders.wsdl", "--listen", new URL(url).port], /is in use.*--listen 0/],
    [["orders.wsdl", "--listen", "http"], /from 0 to 65535/],
    [["orders.xsd", "--listen", "0"], /no SOAP binding/],
  ] as const) {
    expect(await castile(["mock", ...args], { cwd })).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(cause),
    });
  }
});
