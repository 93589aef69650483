import { execFileSync, spawnSync } from "node:child_process";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import type { SendOptions } from "../../server/src/http/client";
import { client, failure, freePort, post, statuses, text } from "../http/servers";
import { makeIdentity, pkcs12Of } from "../support/certificates";
import { available } from "../support/requirements";
import { Daemons, isInstalled, login, PACKAGES } from "./http-daemons";

const BODY = "<order>é</order>";
const windowsLogin = { ...login, user: `CORP\\${login.user}` };

describe.runIf(available(isInstalled, `Debian's ${PACKAGES}`))("HTTP against Debian's servers", () => {
  let daemons: Daemons;
  let apache: Awaited<ReturnType<Daemons["apache"]>>;
  beforeAll(async () => {
    daemons = new Daemons();
    apache = await daemons.apache();
  });
  afterAll(() => daemons.stop());

  function send(url: string, options: SendOptions = {}, proxy?: string, body = BODY) {
    const sender = client({}, { environment: { all_proxy: proxy } });
    return sender.send(post(url, body, ["Content-Type", "text/xml"]), {
      ...options,
      tls: { ca: daemons.ca, ...options.tls },
    });
  }

  async function expectEcho(sending: ReturnType<typeof send>, expected: number[], body = BODY) {
    const exchange = await sending;
    expect(statuses(exchange)).toEqual(expected);
    expect((await text(exchange.response.body)) === body).toBe(true);
  }

  test("SOCKS5 carries plain requests and TLS, and its refusals are explained", async () => {
    const address = await daemons.microsocks();
    const proxy = `socks5://${login.user}:${login.password}@${address}`;
    await expectEcho(send(apache.plain, {}, proxy), [200]);
    await expectEcho(send(apache.tls, {}, proxy.replace("socks5", "socks5h")), [200]);
    for (const wrong of [`socks5://${address}`, `socks5://${login.user}:mistaken@${address}`]) {
      const { kind, message } = await failure(send(apache.plain, {}, wrong));
      expect([kind, message.includes("mistaken")]).toEqual(["proxy-authentication", false]);
    }
    expect((await failure(send(`http://127.0.0.1:${await freePort()}`, {}, proxy))).kind).toBe("proxy-refused");
  });

  test("TLS is verified", async () => {
    await expectEcho(send(apache.tls), [200]);
    expect((await failure(client().send(post(apache.tls)))).kind).toBe("untrusted-certificate");
    expect((await failure(send(apache.tls.replace("127.0.0.1", "a.test")))).kind).toBe("wrong-name-certificate");
  });

  test("the wrong scheme for a port", async () => {
    expect((await failure(send(apache.plain.replace("http", "https")))).kind).toBe("not-tls");
    expect((await send(apache.tls.replace("https", "http"))).notes).toEqual([expect.stringContaining("Try https://")]);
  });

  test("client certificates", async () => {
    const { folder, authority } = daemons;
    const alice = makeIdentity("Alice", { issuer: authority });
    await expectEcho(send(apache.mutual, { tls: folder.save("alice", alice) }), [200]);
    const key = folder.write("alice.p12", pkcs12Of(alice, "pw"));
    await expectEcho(send(apache.mutual, { tls: { key, password: "pw" } }), [200]);
    expect((await failure(send(apache.mutual))).message).toMatch(/ a client certificate/);
    const tls = folder.save("stranger", makeIdentity("Alice"));
    expect((await failure(send(apache.mutual, { tls }))).message).toMatch(/(refused the|another) client certificate/);
  });

  test.runIf(available(!spawnSync("keytool", ["-J--version"]).error, "Java's keytool"))(
    "a client certificate from JKS",
    async () => {
      const { folder, authority } = daemons;
      const [key, password] = [folder.path("alice.jks"), "changeit"];
      const source = folder.write(
        "source.p12",
        pkcs12Of(makeIdentity("Alice", { issuer: authority }), password, "3des"),
      );
      const from = ["-srckeystore", source, "-srcstorepass", password];
      const to = ["-destkeystore", key, "-deststoretype", "JKS", "-deststorepass", password];
      execFileSync("keytool", ["-importkeystore", "-noprompt", ...from, ...to], { stdio: "pipe" });
      await expectEcho(send(apache.mutual, { tls: { key, password } }), [200]);
    },
  );

  describe.for([
    ["basic", login, [200]],
    ["digest", login, [401, 200]],
    ["ntlm", windowsLogin, [401, 401, 200]],
  ] as const)("%s", ([scheme, who, hops]) => {
    test.for(["plain", "tls"] as const)("over %s", async (port) => {
      await expectEcho(send(`${apache[port]}/${scheme}?a=1`, { auth: { scheme, ...who } }), [...hops]);
    });

    test("with a large body, and the scheme left to the server", async () => {
      const body = "x".repeat(3e6);
      const sending = send(`${apache.tls}/${scheme}`, { auth: { scheme: "any", ...who } }, undefined, body);
      await expectEcho(sending, scheme === "basic" ? [401, 200] : [...hops], body);
    });

    test("with a wrong password", async () => {
      const exchange = await send(`${apache.plain}/${scheme}`, { auth: { scheme, ...who, password: "wrong" } });
      expect(statuses(exchange)).toEqual(hops.map(() => 401));
      expect(exchange.notes).toEqual([expect.stringContaining("refused the user or the password")]);
    });
  });

  test("NTLM is bound to the certificate that we saw", async () => {
    const auth = { scheme: "ntlm", ...windowsLogin } as const;
    await expectEcho(send(await daemons.boundAcceptor(), { auth }), [401, 401, 200]);
    expect(statuses(await send(await daemons.boundAcceptor(daemons.ca), { auth }))).toEqual([401, 401, 401]);
  });

  test("tinyproxy with Basic", async () => {
    const address = await daemons.tinyproxy();
    const proxy = `http://${login.user}:${login.password}@${address}`;
    await expectEcho(send(apache.plain, {}, proxy), [200]);
    await expectEcho(send(`${apache.plain}/digest`, { auth: { scheme: "digest", ...login } }, proxy), [401, 200]);
    await expectEcho(
      send(`${apache.tls}/ntlm`, { auth: { scheme: "ntlm", ...windowsLogin } }, proxy),
      [200, 401, 200, 401, 200],
    );
    for (const url of [apache.plain, apache.tls]) {
      expect((await failure(send(url, {}, address))).kind).toBe("proxy-authentication");
    }
  });

  test("squid with Digest", async () => {
    const address = await daemons.squid("digest");
    await expectEcho(send(apache.plain, {}, `${login.user}:${login.password}@${address}`), [407, 200]);
    await expectEcho(send(apache.tls, {}, `${login.user}:${login.password}@${address}`), [407, 200, 200]);
    expect((await failure(send(apache.tls, {}, `${login.user}:wrong@${address}`))).message).toContain(
      "refused the credentials",
    );
  });

  test("squid with NTLM", async () => {
    const proxy = `CORP%5C${login.user}:${login.password}@${await daemons.squid("ntlm")}`;
    await expectEcho(send(apache.plain, {}, proxy), [407, 407, 200]);
    await expectEcho(send(apache.tls, {}, proxy), [407, 407, 200, 200]);
  });
});
