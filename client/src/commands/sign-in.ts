// What follows a send that is refused: signing in, or replacing a secret.
import { Uri, window } from "vscode";
import type { HistoryEntry, LoginScheme, RequestPlace } from "../../../server/src/protocol";
import type { Castile } from "../castile";
import { answered, showError, showFailure } from "../messages";
import { oneLine, withoutIcons } from "../plain-text";
import { mayBeRefusal, schemeAskedBy } from "../refusals";
import { addDirective } from "./directives";
import {
  askForLogin,
  askForSecret,
  downloadLogins,
  KEPT,
  type Login,
  type SecretId,
  secretId,
  storeSecret,
} from "./secrets";

/** Sends the request again: as before, or as it now stands at a place. */
type Resend = (place?: RequestPlace) => Promise<unknown>;

const MOST_BUTTONS = 3;

/** Says what went wrong, if anything did, and offers what may cure it. `used` are the secrets that were sent. */
export function followUp(castile: Castile, entry: HistoryEntry, used: readonly SecretId[], resend: Resend): void {
  if (entry.verdict === "success") return;
  // A mock is sent no login, and a plain envelope can hold no directive.
  const isUnauthorized = entry.status?.code === 401 && !entry.toMock && !/\.xml$/i.test(entry.source.uri);
  const scheme = isUnauthorized ? schemeAskedBy(entry) : undefined;
  const signIn = (): Promise<unknown> =>
    signInFor(castile, entry, scheme ?? "basic")
      .then(resend)
      .catch(showFailure);
  if (scheme && !entry.requestHeaders.some(([name]) => /^authorization$/i.test(name))) return void signIn();
  const replacements = mayBeRefusal(entry) ? replacementsOf(castile, used, resend) : {};
  const actions = isUnauthorized ? { ...replacements, "Sign In…": signIn } : replacements;
  const refusal = entry.fault && `The service answered with a fault: ${oneLine(entry.fault.reason)}`;
  const message = entry.error ?? (Object.keys(actions).length > 0 ? refusal : undefined);
  if (message) showError(message, actions);
}

/** The buttons of a message that ask for a secret anew. */
export function replacementsOf(
  castile: Castile,
  used: readonly SecretId[],
  resend: Resend,
): Record<string, () => Promise<unknown>> {
  const replace = (id: SecretId) => () =>
    answered(askForSecret(castile, id))
      .then(() => resend())
      .catch(showFailure);
  return Object.fromEntries(used.slice(0, MOST_BUTTONS).map((id) => [`Replace ${oneLine(id.name, 40)}…`, replace(id)]));
}

/** Keeps the password as a secret, and writes `@auth` into the request. Gives the request's place. */
async function signInFor(castile: Castile, entry: HistoryEntry, scheme: LoginScheme): Promise<RequestPlace> {
  const url = new URL(entry.url);
  const { user, password } = scheme === "bearer" ? await askForToken(url) : await chooseLogin(url, scheme);
  // Secrets are shared within a folder, so the name says whose it is and where it goes.
  const name = [scheme === "bearer" ? "TOKEN" : `PASSWORD_${user}`, url.hostname].join("_");
  const secret = name.toUpperCase().replace(/[^A-Z\d]+/g, "_");
  await storeSecret(castile, secretId(Uri.parse(entry.source.uri), entry.environment, secret), password);
  return addDirective(castile, entry, { kind: "auth", scheme, user, secret });
}

async function chooseLogin({ host, hostname, protocol }: URL, scheme: LoginScheme): Promise<Login> {
  const isReadable = scheme === "basic" && protocol === "http:";
  const lead = `The service asks for a sign-in${isReadable ? ", which will travel unencrypted" : ""}. `;
  const known = downloadLogins.get(hostname);
  if (known) {
    const items = [
      {
        label: withoutIcons(oneLine(known.user)),
        description: "as for the import",
        detail: `The password is${KEPT.slice(5)}`,
        login: known,
      },
      { label: "Another user…", login: undefined },
    ];
    const options = { title: `Sign in to ${host}`, placeHolder: lead.trim(), ignoreFocusOut: true };
    const { login } = await answered(window.showQuickPick(items, options));
    if (login) return login;
  }
  return answered(askForLogin(host, lead, KEPT));
}

async function askForToken({ host }: URL): Promise<Login> {
  const prompt = `The service asks for a bearer token. ${KEPT}`;
  const options = { title: `Sign in to ${host}`, prompt, password: true, ignoreFocusOut: true };
  return { user: "", password: await answered(window.showInputBox(options)) };
}
