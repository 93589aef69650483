// Other clients read `Authorization: Basic USER PASSWORD` as a login. Such a header never travels as it is written.
import { Failure } from "../../base/problem";
import { type Header, headerValue, withoutHeaders } from "../../http/headers";
import type { Secrets } from "../variables/secrets";
import type { Settings } from "./settings";

const LOGIN = /^(basic|digest|ntlm|negotiate)\s+([^\s:=]+)(?::(.*)|\s+([^\s=].*))$/i;
const FOREIGN = /^(?:(?:aws|cognito) +[^\s:]+ +\S|(?:oauth2|openid)(?:$| +(?:client|password|auth|implicit|device)))/i;

export function withLogin(
  written: readonly Header[],
  settings: Settings,
  secrets: Secrets,
): { headers: Header[]; settings: Settings } {
  const loginIn = (value = ""): { name: string; user: string; password: string } | undefined => {
    const [, name, user = "", afterColon, afterSpace = ""] = LOGIN.exec(value) ?? [];
    if (name === undefined) return undefined;
    secrets.add(afterColon ?? afterSpace);
    return { name: name.toLowerCase(), user, password: afterColon ?? afterSpace };
  };
  const headers = written.map(([name, value]): Header => {
    const login = /^proxy-authorization$/i.test(name) ? loginIn(value) : undefined;
    if (!login) return [name, value];
    if (login.name === "basic")
      return [name, `Basic ${Buffer.from(`${login.user}:${login.password}`).toString("base64")}`];
    throw new Failure("Proxy-Authorization would carry a password in the clear. Put the login in the proxy's address.");
  });
  const value = headerValue(headers, "Authorization");
  if (FOREIGN.test(value ?? "")) {
    throw new Failure(
      `"Authorization: ${value?.split(" ")[0]}" is an instruction to another client, and would travel as it is written. Use "# @auth", or give the finished header.`,
    );
  }
  const login = loginIn(value);
  if (!login) return { headers, settings };
  const { name, user, password } = login;
  const auth = { scheme: name === "basic" || name === "digest" ? name : "ntlm", user, password } as const;
  const isGiven = settings.auth ?? settings.oauth2;
  return { headers: withoutHeaders(headers, "Authorization"), settings: isGiven ? settings : { ...settings, auth } };
}
