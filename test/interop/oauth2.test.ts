// The three grants against oidc-provider. The service asks that server's own store whether a token is good.
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import Provider from "oidc-provider";
import { CookieJar } from "tough-cookie";
import { expect, onTestFinished, test, vi } from "vitest";
import type { SendOptions } from "../../server/src/requests/send/sender";
import { listen, serve } from "../http/servers";
import { envelope, open, reply } from "../requests/sending";
import { castile, temporaryFolder } from "../support/cli";

const SECRET = "s3cret with+signs:&";
const LIFE_SECONDS = 600;

async function world() {
  // It warns at length of the settings that only a test may have.
  const quiet = [vi.spyOn(console, "warn"), vi.spyOn(console, "info")].map((spy) => spy.mockImplementation(() => {}));
  onTestFinished(() => quiet.forEach((spy) => spy.mockRestore()));
  const server = createServer();
  const { url: issuer } = await listen(server);
  const provider = new Provider(issuer, {
    clients: [
      {
        client_id: "machine",
        client_secret: SECRET,
        grant_types: ["client_credentials", "password", "refresh_token"],
        redirect_uris: [],
        response_types: [],
        scope: "orders",
      },
      {
        client_id: "editor",
        token_endpoint_auth_method: "none",
        application_type: "native",
        grant_types: ["authorization_code", "refresh_token"],
        redirect_uris: ["http://127.0.0.1/callback"],
      },
    ],
    scopes: ["openid", "offline_access", "orders", "admin"],
    features: { clientCredentials: { enabled: true } },
    pkce: { required: () => true },
    issueRefreshToken: () => true,
    ttl: { AccessToken: LIFE_SECONDS, ClientCredentials: LIFE_SECONDS },
  });
  // The server has no password grant of its own. It authenticates the client and makes the token.
  provider.registerGrantType(
    "password",
    async (context, next) => {
      const { params, client } = context.oidc;
      if (params.username !== "alice" || params.password !== "wonder land") {
        Object.assign(context, { status: 400, body: { error: "invalid_grant" } });
        return;
      }
      const access_token = await new provider.AccessToken({ accountId: "alice", client }).save();
      context.body = { access_token, token_type: "Bearer", expires_in: LIFE_SECONDS };
      await next();
    },
    ["username", "password", "scope"],
  );
  const grants: string[] = [];
  const issued: string[] = [];
  provider.use(async (context, next) => {
    await next();
    if (context.path !== "/token" || context.status !== 200) return;
    grants.push(context.oidc.params.grant_type);
    issued.push(...["access_token", "refresh_token", "id_token"].flatMap((name) => context.body[name] ?? []));
  });
  server.on("request", provider.callback());
  const find = async (token: string) =>
    (await provider.ClientCredentials.find(token)) ?? provider.AccessToken.find(token);
  const service = await serve(async ({ headers, url }, response) => {
    const token = headers.authorization?.replace("Bearer ", "") ?? "";
    reply(response, envelope(`<token>${token}</token>`), (await find(token)) && url !== "/closed" ? 200 : 401);
  });
  const request = (options: string, path = "") =>
    `# @auth oauth2 token=${issuer}/token ${options.replace("ISSUER", issuer)}\nPOST ${service.url}${path}\n\n${envelope("<ping/>")}\n`;
  const revoke = async () => (await find(service.seen.at(-1)!.headers.authorization!.slice(7))).destroy();
  return { issuer, grants, issued, service, request, revoke };
}

/** Follows the server's own pages, as a user who logs in and agrees, or who cancels. */
function browser(issuer: string, agrees = true) {
  return vi.fn(async (start: string) => {
    const jar = new CookieJar();
    const back = new URL(new URL(start).searchParams.get("redirect_uri")!).origin;
    expect((await fetch(`${back}/callback?code=forged&state=wrong`)).status).toBe(400);
    for (let url = start, body: string | undefined; ;) {
      expect([issuer, back]).toContain(new URL(url).origin);
      const headers = { cookie: jar.getCookieStringSync(url), "content-type": "application/x-www-form-urlencoded" };
      const response = await fetch(url, { method: body ? "POST" : "GET", body, headers, redirect: "manual" });
      for (const cookie of response.headers.getSetCookie()) jar.setCookieSync(cookie, url);
      const [page, location] = [await response.text(), response.headers.get("location")];
      const prompt = /name="prompt" value="(\w+)"/.exec(page)?.[1];
      if (!location && !prompt) return expect(page).toContain("You can close this page");
      body = prompt && agrees ? `prompt=${prompt}&login=alice&password=any` : undefined;
      url = location ? new URL(location, url).href : agrees ? url : `${url}/abort`;
    }
  });
}

async function senderOf(text: string, options: SendOptions = {}) {
  const { workspace, file, sender } = await open(text);
  return async () => {
    const { masked, dispose } = await sender.send(workspace, file, file.requests[0], options);
    await dispose();
    return masked;
  };
}

const MACHINE = `client=machine secret="${SECRET}"`;
const EDITOR = 'client=editor authorize=ISSUER/auth scope="openid orders"';

test.each([
  [`${MACHINE} scope=orders`, "client_credentials", "client_credentials"],
  [`${MACHINE} user=alice password="wonder land"`, "password", "password"],
  [EDITOR, "authorization_code", "refresh_token"],
])("%s: the token is kept, and renewed when it expires or is refused", async (options, first, renewal) => {
  const { issuer, grants, issued, service, request, revoke } = await world();
  const openBrowser = browser(issuer);
  const send = await senderOf(request(options), { openBrowser });
  const outcomes = [await send(), await send()];
  expect([outcomes[0].failure, grants]).toEqual([undefined, [first]]);

  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + (LIFE_SECONDS + 60) * 1000, shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
  outcomes.push(await send());
  expect([grants, service.seen.length]).toEqual([[first, renewal], 3]);

  await revoke();
  outcomes.push(await send());
  expect([grants, service.seen.length]).toEqual([[first, renewal, renewal], 5]);
  expect(outcomes.map(({ verdict }) => verdict)).toEqual(Array(4).fill("passed"));
  expect(openBrowser).toHaveBeenCalledTimes(options === EDITOR ? 1 : 0);
  for (const token of issued) expect(JSON.stringify(outcomes)).not.toContain(token);
});

test.each([
  ["client=machine secret=mistaken", /invalid_client.*Check client= and secret=/],
  [`${MACHINE} scope=admin`, /invalid_scope.*Check scope=/],
  [`${MACHINE} user=alice password=mistaken`, /invalid_grant.*Check user=/],
  [EDITOR, /login was refused/],
])("%s: a refusal is explained, and the service is not called", async (options, message) => {
  const { issuer, service, request } = await world();
  const { failure } = await (await senderOf(request(options), { openBrowser: browser(issuer, false) }))();
  expect([failure?.kind, failure?.message, service.seen]).toEqual(["not-sent", expect.stringMatching(message), []]);
});

test("a 401 is tried again once, and no token reaches the output or a report", async () => {
  const { issued, service, request } = await world();
  const cwd = temporaryFolder({ "a.soap": `${request(MACHINE, "/closed")}\n>> saved.xml` });
  const outputs = [];
  for (const format of ["text", "json", "raw"])
    outputs.push(await castile(["send", "a.soap", "--format", format], { cwd }));
  outputs.push(await castile(["test", "a.soap", "--junit", "report.xml"], { cwd }));
  expect([service.seen.length, issued.length]).toEqual([8, 8]);
  const all = JSON.stringify([
    outputs,
    ...["report.xml", "saved.xml"].map((name) => readFileSync(join(cwd, name), "utf8")),
  ]);
  expect(all).toContain("********");
  for (const secret of [...issued, SECRET]) expect(all).not.toContain(secret);
});
