// Answers each request with the file that its path names, below the folder given. Prints its port.
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";

const server = createServer((request, response) => {
  const type = request.url.endsWith(".mime") ? 'multipart/related; boundary=b; type="text/xml"' : "text/xml";
  request.resume().on("end", () => {
    response.writeHead(200, { "Content-Type": type }).end(readFileSync(join(process.argv[2], request.url)));
  });
});
server.listen(0, "127.0.0.1", () => console.log(server.address().port));
