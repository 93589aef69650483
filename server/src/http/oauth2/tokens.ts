// RFC 6749: gets access tokens, keeps them in memory until they expire, and renews them.
import { Failure } from "../../base/problem";
import { quoted } from "../../base/wording";
import { bytesPayload, readPayload } from "../../codecs/payload";
import { parseAddress, publicAddress } from "../addresses";
import type { HttpClient, SendOptions } from "../client";
import { HttpFailure } from "../exchange";
import type { Header } from "../headers";

export interface OAuth2 {
  readonly token: string;
  readonly client: string;
  readonly secret?: string | undefined;
  readonly scope?: string | undefined;
  readonly user?: string | undefined;
  readonly password?: string | undefined;
  readonly authorize?: string | undefined;
  readonly redirect?: string | undefined;
  readonly audience?: string | undefined;
  readonly resource?: string | undefined;
}

export interface TokenContext {
  readonly client: HttpClient;
  readonly options: Pick<SendOptions, "tls" | "timeoutSeconds" | "signal">;
  /** Tokens are shared only under one such name. */
  readonly owner: string;
  /** Is told every secret that comes up. */
  readonly hide: (secret: string) => void;
  readonly openBrowser?: ((url: string) => Promise<void>) | undefined;
}

type Fields = Readonly<Record<string, string | undefined>>;

interface Grant {
  readonly access: string;
  readonly refresh: string | undefined;
  readonly renewAt: number;
}

/** A token is renewed this long before its end, so that it does not expire on the way. */
const MARGIN_SECONDS = 30;
const ADVICE = new Map([
  ["invalid_client", "Check client= and secret=."],
  ["invalid_grant", "Check user= and password=, or log in again."],
  ["invalid_scope", "Check scope=."],
  ["invalid_target", "Check resource=."],
  ["unauthorized_client", "Allow this grant for the client, or choose another with user= or authorize=."],
  ["unsupported_grant_type", "Choose another grant, with or without user= or authorize=."],
]);

class Refusal extends Failure {}

export class Tokens {
  private readonly grants = new Map<string, Promise<Grant | undefined>>();

  /** `refused` is a token that the service did not take. Sends at one time share one login. */
  async tokenFor(oauth: OAuth2, context: TokenContext, refused?: string): Promise<string> {
    const key = JSON.stringify([context.owner, oauth]);
    const earlier = this.grants.get(key) ?? Promise.resolve(undefined);
    const next = earlier.then((kept) =>
      kept && kept.access !== refused && Date.now() < kept.renewAt ? kept : obtain(oauth, context, kept?.refresh),
    );
    this.grants.set(
      key,
      next.catch(() => earlier),
    );
    const { access } = await next;
    context.hide(access);
    return access;
  }

  clear(): void {
    this.grants.clear();
  }
}

async function obtain(oauth: OAuth2, context: TokenContext, refresh: string | undefined): Promise<Grant> {
  const { scope, audience, resource, user, password, authorize } = oauth;
  if ((user === undefined) !== (password === undefined) || (user !== undefined && authorize !== undefined)) {
    throw new Failure("@auth oauth2 takes either user= with password=, or authorize=, or neither. Correct it.");
  }
  try {
    if (refresh)
      return await request(oauth, context, { grant_type: "refresh_token", refresh_token: refresh, resource });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
  if (authorize !== undefined) {
    const { authorizationCode } = await import("./authorization-code");
    return request(oauth, context, { ...(await authorizationCode(authorize, oauth, context)), resource });
  }
  const grant_type = user === undefined ? "client_credentials" : "password";
  return request(oauth, context, { grant_type, username: user, password, scope, audience, resource });
}

async function request(oauth: OAuth2, context: TokenContext, fields: Fields): Promise<Grant> {
  const { client, secret } = oauth;
  const started = Date.now();
  let answer = await post(oauth, context, secret === undefined ? { ...fields, client_id: client } : fields, secret);
  // §2.3.1 has every server take Basic, but some read only the form.
  if (secret !== undefined && /^invalid_(?:client|request)$/.test(answer.text("error") ?? "")) {
    const second = await post(oauth, context, { ...fields, client_id: client, client_secret: secret }, undefined);
    if (second.text("error") !== "invalid_client") answer = second;
  }
  const { status, text } = answer;
  const [access, refresh = fields.refresh_token] = [text("access_token"), text("refresh_token")];
  for (const token of [access, refresh, text("id_token")]) if (token) context.hide(token);
  const endpoint = `The token endpoint ${publicAddress(parseAddress(oauth.token))}`;
  const error = text("error");
  if (error !== undefined) {
    const description = text("error_description");
    const advice = ADVICE.get(error) ?? 'Check the options of "# @auth oauth2".';
    throw new Refusal(
      `${endpoint} refused with ${quoted(error)}${description ? `: ${quoted(description, 300)}` : ""}. ${advice}`,
    );
  }
  if (!access || status >= 300)
    throw new Refusal(`${endpoint} answered ${status} with no token. Check the address in token=.`);
  const type = text("token_type") ?? "bearer";
  if (/^(?:dpop|mac)$/i.test(type)) throw new Failure(`${endpoint} gave a ${type} token. Have it issue bearer tokens.`);
  const seconds = Number(text("expires_in") ?? NaN);
  const life = seconds >= 0 ? seconds - Math.min(MARGIN_SECONDS, seconds / 10) : Infinity;
  return { access, refresh, renewAt: started + life * 1000 };
}

function formOf(fields: Fields): URLSearchParams {
  return new URLSearchParams(
    Object.entries(fields).filter((field): field is [string, string] => field[1] !== undefined),
  );
}

async function post(
  oauth: OAuth2,
  { client, options, hide }: TokenContext,
  fields: Fields,
  secret: string | undefined,
): Promise<{ status: number; text: (name: string) => string | undefined }> {
  const headers: Header[] = [
    ["Content-Type", "application/x-www-form-urlencoded"],
    ["Accept", "application/json"],
  ];
  if (secret !== undefined) {
    const login = btoa([oauth.client, secret].map((part) => formOf({ "": part }).toString().slice(1)).join(":"));
    hide(login);
    headers.push(["Authorization", `Basic ${login}`]);
  }
  const call = { method: "POST", url: oauth.token, headers, body: bytesPayload(formOf(fields).toString()) };
  const exchange = await client
    .send(call, { ...options, followsRedirects: false, usesCookies: false, maxBytes: 1_000_000 })
    .catch(async (error: unknown) => {
      if (!(error instanceof HttpFailure)) throw error;
      await error.transcript?.dispose();
      throw new Failure(`No token could be fetched. ${error.message}`);
    });
  const body = String(await readPayload(exchange.response.body).finally(() => exchange.dispose())).trim();
  let members: Map<string, unknown>;
  try {
    members = new Map(Object.entries(JSON.parse(body) as object));
  } catch {
    members = new Map(new URLSearchParams(body));
  }
  const text = (name: string): string | undefined => {
    const value = members.get(name);
    return typeof value === "string" || typeof value === "number" ? String(value) : undefined;
  };
  return { status: exchange.response.status, text };
}
