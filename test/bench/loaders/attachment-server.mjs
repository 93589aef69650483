// Answers each request with a multipart message whose attachment has the given number of bytes. Prints its address.
import { once } from "node:events";
import { createServer } from "node:http";

const size = Number(process.argv[2]);
const block = Buffer.alloc(1_000_000, "attachment");

const server = createServer(async (request, response) => {
  let received = 0;
  for await (const chunk of request) received += chunk.length;
  const envelope = `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body><received>${received}</received></s:Body></s:Envelope>`;
  response.writeHead(200, { "Content-Type": 'multipart/related; type="text/xml"; boundary=cut' });
  response.write(`--cut\r\nContent-Type: text/xml\r\n\r\n${envelope}\r\n--cut\r\nContent-ID: <data>\r\n\r\n`);
  for (let left = size; left > 0; left -= block.length) {
    if (!response.write(block.subarray(0, left))) await once(response, "drain");
  }
  response.end("\r\n--cut--\r\n");
});
server.listen(0, "127.0.0.1", () => console.log(`http://127.0.0.1:${server.address().port}/`));
