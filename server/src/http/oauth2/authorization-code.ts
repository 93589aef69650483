// A login in the user's browser, which returns to a port on this machine (RFC 8252), with PKCE (RFC 7636).
import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { Failure } from "../../base/problem";
import { quoted } from "../../base/wording";
import { hostOf, parseAddress, portOf } from "../addresses";

const LOGIN_MINUTES = 5;

interface Client {
  readonly client: string;
  readonly redirect?: string | undefined;
  readonly scope?: string | undefined;
  readonly audience?: string | undefined;
  readonly resource?: string | undefined;
}

interface Surroundings {
  readonly options: { readonly signal?: AbortSignal | undefined };
  readonly hide: (secret: string) => void;
  readonly openBrowser?: ((url: string) => Promise<void>) | undefined;
}

/** Gives the fields of the token request. */
export async function authorizationCode(
  authorize: string,
  { client, redirect, scope, audience, resource }: Client,
  { options: { signal }, hide, openBrowser }: Surroundings,
): Promise<Record<string, string>> {
  const page = parseAddress(authorize);
  const back = parseAddress(redirect ?? "http://127.0.0.1:0/callback");
  if (back.protocol !== "http:" || !["localhost", "127.0.0.1", "::1"].includes(hostOf(back))) {
    throw new Failure("redirect= must lead to this machine. Write it as http://127.0.0.1:PORT/PATH.");
  }
  if (!openBrowser) throw new Failure("No browser can be opened here. Use a grant without authorize=.");
  const server = createServer().listen(portOf(back), hostOf(back).replace("localhost", "127.0.0.1"));
  await once(server, "listening").catch(({ code }: NodeJS.ErrnoException) => {
    throw new Failure(
      `The login cannot return to ${back.host} (${code}). Free that port, or name another in redirect=.`,
    );
  });
  try {
    const isChosen = back.port !== "0";
    back.port = String((server.address() as AddressInfo).port);
    const redirect_uri = redirect !== undefined && isChosen ? redirect : back.href;
    const [state, code_verifier] = [randomBytes(32).toString("base64url"), randomBytes(32).toString("base64url")];
    const code_challenge = createHash("sha256").update(code_verifier).digest("base64url");
    const query = { response_type: "code", client_id: client, redirect_uri, scope, audience, resource, state };
    for (const [name, value] of Object.entries({ ...query, code_challenge, code_challenge_method: "S256" })) {
      if (value !== undefined) page.searchParams.set(name, value);
    }
    const answer = await new Promise<URLSearchParams>((resolve, reject) => {
      const timer = setTimeout(() => {
        reject(new Failure(`Nobody logged in within ${LOGIN_MINUTES} minutes. Send again, and log in in the browser.`));
      }, LOGIN_MINUTES * 60_000);
      const cancel = (): void => reject(new Failure("The login was cancelled."));
      signal?.addEventListener("abort", cancel);
      server.once("close", () => (clearTimeout(timer), signal?.removeEventListener("abort", cancel)));
      if (signal?.aborted) return cancel();
      awaitReturn(server, state, resolve);
      openBrowser(page.href).catch(reject);
    });
    const code = answer.get("code");
    if (!code) {
      const reason = answer.get("error_description") ?? answer.get("error") ?? "no code came";
      throw new Failure(`The login was refused: ${quoted(reason, 300)}. Send again, or check client= and scope=.`);
    }
    for (const secret of [code, code_verifier]) hide(secret);
    return { grant_type: "authorization_code", code, redirect_uri, code_verifier };
  } finally {
    server.close().closeAllConnections();
  }
}

/** Anything on this machine can call the port, so only a call with our state counts. */
function awaitReturn(server: Server, state: string, done: (answer: URLSearchParams) => void): void {
  server.on("request", ({ url = "" }, response) => {
    const answer = new URLSearchParams(url.replace(/^[^?]*/, ""));
    const isOurs = answer.get("state") === state;
    response.writeHead(isOurs ? 200 : 400, { "Content-Type": "text/plain; charset=utf-8", Connection: "close" });
    if (!isOurs) return void response.end("This is not the login that Castile is waiting for.");
    response.once("close", () => done(answer));
    response.end(`${answer.has("code") ? "You are logged in" : "The login was refused"}. You can close this page.`);
  });
}
