// A request's credentials, key store and WS-Security configuration, as directives.

import { listOf, quoted } from "../../base/wording";
import { asWord } from "../../requests/syntax/words";
import { CIPHERS, DIGESTS, KEY_TRANSPORTS, SIGNATURES } from "../../security/algorithms";
import { literal, variableName } from "../templates";
import type { Node } from "./document";
import type { Properties } from "./properties";

/** WSS4J's numbers for the ways of naming a key. */
const KEY_IDS = new Map(Object.entries({ 1: "bst", 2: "issuer", 3: "x509", 4: "ski", 8: "thumbprint" }));

export class Security {
  constructor(
    private readonly project: Node,
    private readonly properties: Properties,
  ) {}

  /** `defaults` is the interface's entry for the request's endpoint, which may hold credentials too. */
  directivesOf(request: Node, defaults: Node): string[] {
    const given = (name: string): string => request.attribute(name) || defaults.attribute(name);
    const configured = (kind: string): Node | undefined =>
      this.container
        .all(kind)
        .find((one) => (one.field("name") || one.name) === given(`${kind}Wss`) && given(`${kind}Wss`) !== "");
    const [outgoing, incoming] = [configured("outgoing"), configured("incoming")];
    const timeToLive = request.setting("@wss-time-to-live").text.trim() || defaults.attribute("wssTimeToLive");
    return [
      ...this.authentication(request.at("credentials"), defaults, given("wssPasswordType") || given("wssType")),
      ...(given("sslKeystore") ? [`@tls ${this.store("key", given("sslKeystore"))}`] : []),
      ...(/^\d+$/.test(timeToLive) ? [`@wss timestamp ${timeToLive}`] : []),
      ...(outgoing?.all("entry").flatMap((entry) => this.step(entry, outgoing)) ?? []),
      ...(incoming?.field("decryptCrypto")
        ? [`@wss decrypt ${this.store("key", incoming.field("decryptCrypto"), "", incoming.field("decryptPassword"))}`]
        : []),
      ...(incoming?.field("signatureCrypto")
        ? [`@wss verify ${this.store("trust", incoming.field("signatureCrypto"))}`]
        : []),
    ];
  }

  private get container(): Node {
    return this.project.at("wssContainer");
  }

  private word(text: string): string {
    return asWord(this.properties.expand(text));
  }

  private secret(text: string, hint: string): string {
    return this.properties.file.output.secrets.hide(this.properties.expand(text), hint) || '""';
  }

  private authentication(credentials: Node, defaults: Node, wssType: string): string[] {
    const field = (name: string): string => credentials.at(name).text || defaults.attribute(name);
    const type = credentials.field("authType");
    if (/OAuth/.test(type)) return this.oauth(credentials.field("selectedAuthProfile"));
    if (field("username") === "") return [];
    const password = this.secret(field("password"), `${field("username").replace(/\$\{.*/, "")} password`);
    if (/^Password/.test(wssType))
      return [
        `@wss username ${this.word(field("username"))} ${password}${wssType === "PasswordDigest" ? " digest" : " nonce=on created=on"}`,
      ];
    if (type === "No Authorization" && credentials.field("selectedAuthProfile") === type) return [];
    const isWindows = /NTLM|Kerberos/.test(type + credentials.field("selectedAuthProfile")) || field("domain") !== "";
    const user = field("domain") ? `${field("domain")}\\${field("username")}` : field("username");
    return [`@auth ${isWindows ? "ntlm" : "basic"} ${this.word(user)} ${password}`];
  }

  private oauth(name: string): string[] {
    const profile = this.project
      .at("oAuth2ProfileContainer")
      .all("oAuth2Profile")
      .find((one) => one.field("name") === name);
    if (!profile?.field("accessTokenURI")) {
      if (profile?.field("accessToken"))
        return [`@auth bearer ${this.secret(profile.field("accessToken"), `${name} token`)}`];
      this.properties.file.giveUp(`The OAuth profile ${quoted(name)} was not translated.`, 'Add "@auth oauth2".');
      return [];
    }
    const flow = profile.field("oAuth2Flow");
    const option = (key: string, field: string, isSecret = false): string[] =>
      profile.field(field)
        ? [`${key}=${isSecret ? this.secret(profile.field(field), `${name} ${key}`) : this.word(profile.field(field))}`]
        : [];
    const words = [
      ...[
        option("token", "accessTokenURI"),
        option("client", "clientID"),
        option("secret", "clientSecret", true),
        option("scope", "scope"),
      ].flat(),
      ...(/PASSWORD/.test(flow)
        ? [...option("user", "resourceOwnerName"), ...option("password", "resourceOwnerPassword", true)]
        : []),
      ...(/PASSWORD|CLIENT_CREDENTIALS/.test(flow) ? [] : option("authorize", "authorizationURI")),
    ];
    return [`@auth oauth2 ${words.join(" ")}`];
  }

  /** The project holds only a key store's path on its author's machine. */
  private store(option: "key" | "cert" | "trust", name: string, alias = "", keyPassword = ""): string {
    const { file } = this.properties;
    const nameOf = (path: string): string => path.split(/[\\/]/).at(-1) ?? "";
    const crypto = this.container.all("crypto").find((one) => nameOf(one.field("source")) === nameOf(name));
    const path = `{{${variableName(nameOf(name))}}}`;
    const was = literal(quoted(crypto?.field("source") ?? name, 200));
    file.todo(`Give ${path} the path of the key store ${was}, in http-client.private.env.json.`);
    const [password, entry] = [crypto?.field("password") ?? "", alias || (crypto?.field("defaultAlias") ?? "")];
    const own = keyPassword || (crypto?.field("aliasPassword") ?? "");
    return [
      `${option}=${path}`,
      ...(password ? [`password=${this.secret(password, `${nameOf(name)} password`)}`] : []),
      ...(entry && option !== "trust" ? [`alias=${this.word(entry)}`] : []),
      ...(own && own !== password && option === "key"
        ? [`keypassword=${this.secret(own, `${entry} key password`)}`]
        : []),
    ].join(" ");
  }

  private step(entry: Node, outgoing: Node): string[] {
    const settings = entry.at("configuration");
    const given = (name: string): string => entry.attribute(name) || outgoing.field(name) || outgoing.attribute(name);
    const algorithm = (
      option: string,
      field: string,
      table: Readonly<Record<string, { uri: string }>>,
      usual: string,
    ): string => `${option}=${Object.keys(table).find((name) => table[name]?.uri === settings.field(field)) ?? usual}`;
    const keyId = `keyid=${KEY_IDS.get(settings.field("keyIdentifierType")) ?? "issuer"}`;
    const switched = (field: string): string => (settings.field(field) === "false" ? "off" : "on");
    switch (entry.attribute("type")) {
      case "Timestamp":
        return [
          `@wss timestamp ${Number(settings.field("timeToLive")) > 0 ? Math.floor(Number(settings.field("timeToLive"))) : ""}`,
        ];
      case "Username": {
        const how = settings.field("passwordType") === "PasswordText" ? "" : " digest";
        const password = this.secret(given("password"), `${given("username")} password`);
        return [
          `@wss username ${this.word(given("username"))} ${password}${how} nonce=${switched("addNonce")} created=${switched("addCreated")}`,
        ];
      }
      case "Signature": {
        const key = this.store("key", settings.field("crypto"), given("username"), given("password"));
        const algorithms = [
          algorithm("signature", "signatureAlgorithm", SIGNATURES, "rsa-sha1"),
          algorithm("digest", "digestAlgorithm", DIGESTS, "sha1"),
        ];
        return [`@wss sign ${key} ${algorithms.join(" ")} ${keyId} ${partsOf(settings.all("signaturePart"))}`];
      }
      case "Encryption": {
        const algorithms = [
          algorithm("cipher", "symmetricEncAlgorithm", CIPHERS, "aes128-cbc"),
          algorithm("transport", "encKeyTransport", KEY_TRANSPORTS, "rsa-oaep"),
        ];
        return [
          `@wss encrypt ${this.store("cert", settings.field("crypto"), given("username"))} ${algorithms.join(" ")} ${keyId} ${partsOf(settings.all("encryptionPart"))}`,
        ];
      }
      default:
        this.properties.file.giveUp(
          `The WS-Security entry ${quoted(entry.attribute("type"))} was not translated.`,
          `Castile has ${listOf(["timestamp", "username", "sign", "encrypt"], "and")}.`,
        );
        return [];
    }
  }
}

function partsOf(parts: readonly Node[]): string {
  const names = parts.map((part) => {
    const field = (key: string): string =>
      part.entries.find((one) => one.attribute("key") === key)?.attribute("value") ?? "";
    const known = { Body: "body", Timestamp: "timestamp", UsernameToken: "username", BinarySecurityToken: "token" }[
      field("name") as "Body"
    ];
    return (
      known ?? literal(`${field("namespace") && `{${field("namespace")}}`}${field("name")}`.replace(/[\s",]/g, ""))
    );
  });
  return `parts=${names.filter(Boolean).join() || "body"}`;
}
