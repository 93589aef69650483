import { expect, test } from "vitest";
import { envelope, findings, send } from "../requests/sending";
import { client, post, serveRaw, text } from "./servers";

const BODY = envelope("<pong>é</pong>");
const LENGTH = `Content-Length: ${Buffer.byteLength(BODY)}`;

test.each([
  `X Served By: old\r\n${LENGTH}`,
  `Server : old\r\n${LENGTH}`,
  `X-Time(ms): 4\r\n${LENGTH}`,
  `no colon here\r\n${LENGTH}`,
  `${LENGTH}\r\n${LENGTH}`,
  "Content-Length: many",
  `Content-Length: ${BODY.length}`,
  "Transfer-Encoding: chunked",
])("the answer is read, with a warning, after %j", async (headers) => {
  const { url } = await serveRaw((socket) => socket.end(`HTTP/1.1 200 OK\r\n${headers}\r\n\r\n${BODY}`));
  const { response, notes } = await client().send(post(url));
  expect(await text(response.body)).toBe(BODY);
  expect(notes).toHaveLength(1);
});

test("a head is the same wherever the network cuts it", async () => {
  const whole = Buffer.from(`HTTP/1.1 100 Continue\n\nHTTP/1.1 200\nA: b\n c\n${LENGTH}\n\n${BODY}`);
  for (let cut = 1; cut < 70; cut += 3) {
    const { url } = await serveRaw((socket) => {
      socket.setNoDelay().write(whole.subarray(0, cut));
      setTimeout(() => socket.end(whole.subarray(cut)), 2);
    });
    const { response } = await client().send(post(url));
    expect([response.status, response.headers[0], await text(response.body)]).toEqual([200, ["A", "b c"], BODY]);
  }
});

test("a blank line before the XML declaration leaves the answer SOAP", async () => {
  const { url } = await serveRaw((socket) =>
    socket.end(`HTTP/1.1 200 OK\r\nContent-Type: text/xml\r\n\r\n\r\n<?xml version="1.0"?>${BODY}`),
  );
  const outcome = await send(`POST ${url}\n\n${envelope("<ping/>")}`);
  expect([outcome.response?.kind, findings(outcome)]).toEqual(["soap", ["warning exchange-warning"]]);
});

test.each([
  ["415 Expected content-type 'application/soap+msbin1'", "", /binary encoding/],
  ["401 Unauthorized\r\nWWW-Authenticate: Negotiate", "# @auth ntlm alice wonderland\n", /Kerberos/],
])("the advice on %j names the cause", async (status, directive, cause) => {
  const { url } = await serveRaw((socket) => socket.end(`HTTP/1.1 ${status}\r\nContent-Length: 0\r\n\r\n`));
  const { diagnostics } = await send(`${directive}POST ${url}\n\n${envelope("<ping/>")}`);
  expect(diagnostics.map(({ message }) => message).join()).toMatch(cause);
});
