// One of Postman's requests as a block of a request file.

import { quoted } from "../../base/wording";
import { asWord } from "../../requests/syntax/words";
import type { Block, FileDraft } from "../drafts";
import { literal } from "../templates";
import type { Json } from "./model";

type Draft = Omit<Block, "comments">;
type Expand = (text: string) => string;

const RAW_TYPES = new Map(
  Object.entries({
    xml: "application/xml",
    json: "application/json",
    html: "text/html",
    javascript: "application/javascript",
  }),
);

/** `auth` is the request's own, or the nearest folder's. */
export function draftOf(title: string, request: Json, auth: Json, file: FileDraft, expand: Expand): Draft {
  const { secrets } = file.output;
  const url = request.text || request.at("url").text || request.at("url", "raw").text;
  let address = expand(url.trim());
  for (const { key, value } of request.at("url", "variable").pairs)
    address = address.replace(`/:${key}`, () => `/${expand(value)}`);
  if (address === "") file.giveUp("The request has no address.", "Write it after the method.");
  const draft: Draft = {
    title,
    directives: [],
    line: secrets.hideInAddress(
      /^(?:https?:\/\/|\{\{)/i.test(address) ? address : address ? `http://${address}` : "{{endpoint}}",
    ),
    headers: request.at("header").pairs.map(({ key, value }) => [key, secrets.hideInHeader(key, expand(value))]),
    body: "",
  };
  const method = file.methodFor(request.at("method").text);
  if (!/^(?:GET|HEAD)$/.test(method)) addBody(draft, request.at("body"), file, expand);
  addAuthentication(draft, auth, file, expand);
  return {
    ...draft,
    line: `${method} ${draft.line.replace(/\{\{[^{}]*\}\}| /g, (found) => (found === " " ? "%20" : found))}`,
  };
}

function addBody(draft: Draft, body: Json, file: FileDraft, expand: Expand): void {
  const set = (type: string, text: string): void => {
    draft.body = file.output.secrets.hideInBody(text);
    if (text !== "" && !draft.headers.some(([name]) => /^content-type$/i.test(name)))
      draft.headers.unshift(["Content-Type", type]);
  };
  const encoded = (text: string): string =>
    expand(text).replace(/\{\{[^{}]*\}\}|[^{]+/g, (part) =>
      part.startsWith("{{") ? part : new URLSearchParams({ "": part.replaceAll("\0", "{") }).toString().slice(1),
    );
  const mode = body.at("disabled").text === "true" ? "" : body.at("mode").text;
  if (mode === "raw")
    set(RAW_TYPES.get(body.at("options", "raw", "language").text) ?? "text/plain", expand(body.at("raw").text));
  else if (mode === "urlencoded")
    set(
      "application/x-www-form-urlencoded",
      body
        .at(mode)
        .pairs.map(({ key, value }) => `${encoded(key)}=${encoded(value)}`)
        .join("&"),
    );
  else if (mode !== "" && body.at(mode).exists)
    file.giveUp(`The body of the kind ${literal(quoted(mode))} was not translated.`, "Write it below the headers.");
}

function addAuthentication(draft: Draft, auth: Json, file: FileDraft, expand: Expand): void {
  const type = auth.at("type").text;
  const field = (name: string): string => expand(auth.at(type).pairs.find(({ key }) => key === name)?.value ?? "");
  const secret = (name: string, hint: string): string => file.output.secrets.hide(field(name), hint) || '""';
  const option = (name: string, value: string): string[] =>
    value === "" || value === '""' ? [] : [`${name}=${value}`];
  const word = (name: string): string => asWord(field(name));
  if (type === "basic" || type === "digest" || type === "ntlm") {
    const user = field("domain") ? `${field("domain")}\\${field("username")}` : field("username");
    draft.directives.push(`@auth ${type} ${asWord(user)} ${secret("password", `${field("username")} password`)}`);
  } else if (type === "bearer") draft.directives.push(`@auth bearer ${secret("token", "token")}`);
  else if (type === "apikey" && field("in") === "query")
    draft.line += `${draft.line.includes("?") ? "&" : "?"}${field("key")}=${secret("value", field("key"))}`;
  else if (type === "apikey") draft.headers.push([field("key"), secret("value", field("key"))]);
  else if (type === "oauth2" && field("accessTokenUrl") && field("clientId")) {
    const grant = field("grant_type");
    const words = [
      [`token=${word("accessTokenUrl")}`, `client=${word("clientId")}`],
      option("secret", secret("clientSecret", "client secret")),
      option("scope", word("scope")),
      grant.startsWith("password") ? [`user=${word("username")}`, `password=${secret("password", "password")}`] : [],
      /^(?:password|client)/.test(grant) ? [] : option("authorize", word("authUrl")),
    ];
    draft.directives.push(`@auth oauth2 ${words.flat().join(" ")}`);
  } else if (type === "oauth2" && field("accessToken"))
    draft.directives.push(`@auth bearer ${secret("accessToken", "token")}`);
  else if (type !== "" && type !== "noauth")
    file.giveUp(`The authentication ${literal(quoted(type))} was not translated.`, "Add an @auth line, or the header.");
}
