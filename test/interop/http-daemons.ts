import { type ChildProcess, spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { chmodSync, existsSync } from "node:fs";
import { connect } from "node:net";
import { expect, vi } from "vitest";
import { freePort } from "../http/servers";
import { keyFolder, makeIdentity } from "../support/certificates";

const MODULES = "/usr/lib/apache2/modules";
const NEEDED = [
  "/usr/sbin/apache2",
  "/usr/sbin/squid",
  "/usr/bin/tinyproxy",
  "/usr/bin/microsocks",
  `${MODULES}/mod_auth_gssapi.so`,
  "/etc/gss/mech.d/mech.ntlmssp.conf",
  "/usr/lib/python3/dist-packages/gssapi",
];
export const PACKAGES =
  "apache2-bin squid tinyproxy-bin microsocks libapache2-mod-auth-gssapi gss-ntlmssp python3-gssapi";
export const isInstalled = NEEDED.every((path) => existsSync(path));
export const login = { user: "alice", password: "s3cret" };

/** Debian's servers on loopback, each set up in a temporary folder. */
export class Daemons {
  readonly folder = keyFolder();
  readonly authority = makeIdentity("Authority", { authority: true });
  readonly ca = this.folder.save("ca", this.authority).cert;
  private readonly server = this.folder.save(
    "server",
    makeIdentity("Server", { issuer: this.authority, hosts: ["127.0.0.1"] }),
  );
  private readonly children: ChildProcess[] = [];
  /** These keep GSSAPI from asking DNS or winbind. */
  private readonly env = {
    PATH: process.env.PATH,
    NTLM_USER_FILE: this.folder.write("ntlm", `CORP:${login.user}:${login.password}\n`),
    NETBIOS_COMPUTER_NAME: "SERVER",
    NETBIOS_DOMAIN_NAME: "CORP",
    KRB5_CONFIG: this.folder.write(
      "krb5.conf",
      "[libdefaults]\ndns_canonicalize_hostname = false\nrdns = false\ndns_lookup_kdc = false\ndns_lookup_realm = false\n",
    ),
  };

  constructor() {
    // Started as root, the servers become another user.
    chmodSync(this.folder.path(""), 0o755);
  }

  /** Every path echoes a POST. */
  async apache() {
    const { write, path } = this.folder;
    const [plain, tls, mutual] = [await freePort(), await freePort(), await freePort()];
    const { user, password } = login;
    const modules =
      "mpm_prefork authn_core authz_core authz_user authn_file auth_basic auth_digest auth_gssapi ssl reflector";
    const secure = `SSLEngine on\nSSLCertificateFile ${this.server.cert}\nSSLCertificateKeyFile ${this.server.key}`;
    const basic = write("basic", `${user}:{SHA}${createHash("sha1").update(password).digest("base64")}\n`);
    const digest = write(
      "digest",
      `${user}:orders:${createHash("md5").update(`${user}:orders:${password}`).digest("hex")}\n`,
    );
    const guarded = (name: string, lines: string) =>
      `<Location /${name}>\nAuthName orders\nRequire valid-user\n${lines}\n</Location>`;
    const config = `
      ${modules.replace(/(\w+) ?/g, `LoadModule $1_module ${MODULES}/mod_$1.so\n`)}
      ServerName 127.0.0.1
      ServerRoot ${path("")}
      DocumentRoot ${path("")}
      DefaultRuntimeDir ${path("")}
      PidFile ${path("apache.pid")}
      ErrorLog ${path("apache.log")}
      User #65534
      Group #65534
      StartServers 2
      KeepAliveTimeout 60
      ${[plain, tls, mutual].map((port) => `Listen 127.0.0.1:${port}`).join("\n")}
      SetHandler reflector
      ${guarded("basic", `AuthType Basic\nAuthUserFile ${basic}`)}
      ${guarded("digest", `AuthType Digest\nAuthUserFile ${digest}`)}
      ${guarded("ntlm", "AuthType GSSAPI\nGssapiAllowedMech ntlmssp\nGssapiConnectionBound On")}
      <VirtualHost 127.0.0.1:${tls}>\n${secure}\n</VirtualHost>
      <VirtualHost 127.0.0.1:${mutual}>\n${secure}\nSSLVerifyClient require\nSSLCACertificateFile ${this.ca}\n</VirtualHost>\n`;
    await this.start(mutual, "/usr/sbin/apache2", "-DFOREGROUND", "-f", write("apache.conf", config));
    return {
      plain: `http://127.0.0.1:${plain}`,
      tls: `https://127.0.0.1:${tls}`,
      mutual: `https://127.0.0.1:${mutual}`,
    };
  }

  async tinyproxy() {
    const port = await freePort();
    const config = `Port ${port}\nListen 127.0.0.1\nTimeout 60\nMaxClients 20\nBasicAuth ${login.user} ${login.password}\n`;
    await this.start(port, "/usr/bin/tinyproxy", "-d", "-c", this.folder.write("tinyproxy.conf", config));
    return `127.0.0.1:${port}`;
  }

  async microsocks() {
    const port = await freePort();
    await this.start(
      port,
      "/usr/bin/microsocks",
      "-i",
      "127.0.0.1",
      "-p",
      `${port}`,
      "-u",
      login.user,
      "-P",
      login.password,
    );
    return `127.0.0.1:${port}`;
  }

  /** Its NTLM helper follows the handshake, but takes any password. */
  async squid(scheme: "digest" | "ntlm") {
    const port = await freePort();
    const users = this.folder.write("squid-users", `${login.user}:${login.password}\n`);
    const helper = scheme === "digest" ? `digest_file_auth ${users}\nauth_param digest realm gate` : "ntlm_fake_auth";
    const config = `
      http_port 127.0.0.1:${port}
      visible_hostname gate.test
      auth_param ${scheme} program /usr/lib/squid/${helper}
      auth_param ${scheme} children 1
      acl known proxy_auth REQUIRED
      http_access allow known
      cache deny all
      cache_mem 0
      access_log none
      cache_log /dev/null
      pid_filename none
      netdb_filename none
      pinger_enable off
      shutdown_lifetime 0 seconds\n`;
    await this.start(
      port,
      "/usr/sbin/squid",
      "-N",
      "-d1",
      "-n",
      `castile${port}`,
      "-f",
      this.folder.write(`squid-${scheme}.conf`, config),
    );
    return `127.0.0.1:${port}`;
  }

  /** An NTLM acceptor over TLS that binds to the given certificate, by default its own. */
  async boundAcceptor(boundTo = this.server.cert) {
    const port = await freePort();
    const script = `${import.meta.dirname}/http-ntlm-acceptor.py`;
    await this.start(port, "/usr/bin/python3", script, String(port), this.server.cert, this.server.key, boundTo);
    return `https://127.0.0.1:${port}`;
  }

  async stop() {
    const running = this.children.filter((child) => child.exitCode === null && child.signalCode === null);
    await Promise.all(running.map((child) => (child.kill(), once(child, "exit"))));
    this.folder.remove();
  }

  private async start(port: number, program: string, ...args: string[]) {
    // Apache signals its whole process group as it stops, so each server has a group of its own.
    const child = spawn(program, args, { env: this.env, detached: true, stdio: ["ignore", "ignore", "pipe"] });
    this.children.push(child);
    let log = "";
    child.stderr.on("data", (chunk) => (log += chunk));
    await vi.waitFor(
      async () => {
        if (child.exitCode !== null) return;
        const probe = connect(port, "127.0.0.1");
        await once(probe, "connect");
        probe.destroy();
      },
      { timeout: 60_000, interval: 100 },
    );
    expect(child.exitCode, `${program}: ${log}`).toBeNull();
  }
}
