import { brotliCompressSync, deflateRawSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { CredentialsNeeded, download } from "../../server/src/http/download";
import { client, failure, serve, serveRaw } from "./servers";

test.for([
  ["gzip", gzipSync],
  ["deflate", deflateRawSync],
  ["br", brotliCompressSync],
] as const)("a contract in %s, behind a redirect", async ([coding, compress]) => {
  const bytes = Buffer.from("<é/>", "latin1");
  const { url } = await serve((request, response) =>
    request.url === "/?wsdl"
      ? response.writeHead(302, { Location: "v2/orders.wsdl" }).end()
      : response
          .writeHead(200, { "Content-Encoding": coding, "Content-Type": 'text/xml;Charset="ISO-8859-1"' })
          .end(compress(bytes)),
  );
  expect(await download(client(), `${url}/?wsdl`)).toMatchObject({
    bytes,
    charset: "ISO-8859-1",
    url: `${url}/v2/orders.wsdl`,
  });
});

test("a 401 names the schemes, and credentials answer the strongest", async () => {
  const { url, seen } = await serve((request, response) =>
    request.headers.authorization?.startsWith('Digest username="me"')
      ? response.end("<a/>")
      : response.writeHead(401, { "WWW-Authenticate": ['Basic realm="r"', 'Digest realm="r", nonce="n"'] }).end(),
  );
  const asked = await failure(download(client(), url));
  expect(asked).toBeInstanceOf(CredentialsNeeded);
  expect(asked).toMatchObject({ url: `${url}/`, schemes: ["Basic", "Digest"], refused: false });
  const as = (user: string) => download(client(), url, { credentials: { user, password: "p" } });
  expect(await failure(as("you"))).toMatchObject({ refused: true });
  expect(String((await as("me")).bytes)).toBe("<a/>");
  expect(seen.filter(({ headers }) => headers.authorization?.startsWith("Basic"))).toEqual([]);
});

test("an error page is no document", async () => {
  const { url } = await serve((_, response) => response.writeHead(404).end("<html/>"));
  expect((await failure(download(client(), `${url}/orders`))).message).toMatch(/answered 404 "Not Found".*\?wsdl/);
});

test("the limit on a document holds before and after decompression", async () => {
  const huge = await serveRaw((socket) => socket.write("HTTP/1.1 200 OK\r\nContent-Length: 200000001\r\n\r\n"));
  expect((await failure(download(client(), huge.url))).message).toContain("limit of 200 MB");
  const bomb = await serve((_, response) =>
    response.setHeader("Content-Encoding", "gzip").end(gzipSync(Buffer.alloc(3e6))),
  );
  expect((await failure(download(client(), bomb.url, { maxBytes: 1e6 }))).message).toContain("limit of 1 MB");
});
