import { isIP, type LookupFunction, type Socket } from "node:net";
import { lookup as systemLookup } from "node:dns";
import { SocksClient } from "socks";
import { authorityOf, hostOf, loginOf, portOf } from "./addresses";
import { HttpFailure } from "./exchange";
import { proxyName } from "./explain";
import type { HttpProxy } from "./proxy";

/** The watchdog keeps the time, and closes the socket. */
const NO_TIMEOUT_MS = 2 ** 31 - 1;

/** RFC 1928: asks a SOCKS5 proxy, to which the socket is connected, to join it to the server. */
export async function joinThroughSocks(
  socket: Socket,
  proxy: HttpProxy,
  target: URL,
  lookup: LookupFunction = systemLookup,
): Promise<void> {
  const login = loginOf(proxy.url);
  const name = hostOf(target);
  const host = proxy.url.protocol === "socks5:" && !isIP(name) ? await addressOf(name, lookup) : name;
  try {
    await SocksClient.createConnection({
      command: "connect",
      existing_socket: socket,
      proxy: {
        type: 5,
        host: hostOf(proxy.url),
        port: portOf(proxy.url),
        userId: login?.user,
        password: login?.password,
      },
      destination: { host, port: portOf(target) },
      timeout: NO_TIMEOUT_MS,
    });
  } catch (error) {
    // The library's error holds the password, so only its message is kept.
    throw refusal((error as Error).message, proxy, target);
  }
}

/** As in curl, socks5:// looks a name up here. One that is unknown here is left to the proxy. */
function addressOf(name: string, lookup: LookupFunction): Promise<string> {
  return new Promise((resolve) =>
    lookup(name, { all: true }, (error, found) => {
      const all = error || typeof found === "string" ? [] : found;
      resolve((all.find(({ family }) => family === 4) ?? all[0])?.address ?? name);
    }),
  );
}

function refusal(reason: string, proxy: HttpProxy, target: URL): HttpFailure {
  const name = proxyName(proxy).replace("the", "The");
  if (/auth/i.test(reason)) {
    return new HttpFailure(
      "proxy-authentication",
      proxy.url.username
        ? `${name} refused the credentials. Check them.`
        : `${name} asks for a login. Write its address as socks5://user:password@host:port.`,
    );
  }
  const cause = /rejected connection - (\w+)/.exec(reason)?.[1];
  if (!cause) return new HttpFailure("bad-proxy", `${name} does not answer in SOCKS5. Check its scheme and port.`);
  const words = cause.replace(/(?<=[a-z])(?=[A-Z])/g, " ").toLowerCase();
  return new HttpFailure(
    "proxy-refused",
    `${name} could not connect to ${authorityOf(target)} (${words}). Check the address, or exclude the host with http.noProxy or NO_PROXY.`,
  );
}
