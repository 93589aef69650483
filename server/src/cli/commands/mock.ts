import type { Identity } from "../../keys/identity";
import { answerFileOf } from "../../mock/answers/script";
import type { Call, Outcome } from "../../mock/exchange";
import { describeExchange } from "../../mock/log";
import { listen, type Listening, type ListenOptions, PortTaken } from "../../mock/server";
import type { MockService, ServiceOptions } from "../../mock/service";
import { isRemote, uriOfArgument } from "../../workspace/uris";
import { exactly, readArguments, usageFailure } from "../arguments";
import { CONTRACT_HELP, CONTRACT_OPTIONS, type ContractValues } from "../contracts";
import { EXIT } from "../exit";
import type { Help } from "../help";
import { liveService, tell } from "../mock-files";
import { tlsOptionsOf } from "../tls-flags";

const USUAL_PORT = 8088;
/** `--key` and `--cert` are the mock's own, so those for fetching its contract have other names. */
const CLIENT_PREFIX = "--client-";
const LOGS = ["none", "brief", "full"];

const OPTIONS = {
  ...CONTRACT_OPTIONS,
  listen: { type: "string" },
  host: { type: "string", default: "127.0.0.1" },
  key: { type: "string" },
  cert: { type: "string" },
  "client-key": { type: "string" },
  "client-cert": { type: "string" },
  answers: { type: "string", multiple: true },
  record: { type: "string" },
  log: { type: "string" },
  strict: { type: "boolean" },
  "behind-proxy": { type: "boolean" },
  "max-envelope": { type: "string" },
} as const;

type Values = ReturnType<typeof readArguments<typeof OPTIONS>>["values"];

export const help: Help = {
  usage: ["CONTRACT"],
  options: [
    ["--listen PORT", `0 picks a free one. By default that of the contract's loopback address, else ${USUAL_PORT}.`],
    ["--host ADDRESS", "Where to listen. By default 127.0.0.1; 0.0.0.0 lets other machines in."],
    ["--key FILE", "Speak HTTPS with this PEM, PKCS#12 or JKS key. Its password goes in CASTILE_KEY_PASSWORD."],
    ["--cert FILE", "The key's certificate, where the key's file does not hold it."],
    ["--answers FILE", "More scripted answers, besides those in NAME.mock.soap beside NAME.wsdl. May be repeated."],
    ["--record URL", "Pass each call on to the service at URL, and add its answer to the answer file."],
    ["--log none|brief|full", "Log exchanges to stderr; full adds the envelopes. By default brief at a terminal."],
    ["--strict", "Also refuse requests that break a specification in a way that most stacks let pass."],
    ["--behind-proxy", "Take the addresses in the served contract from the X-Forwarded-* headers."],
    ["--max-envelope MB", "Refuse larger envelopes with 413. By default 50."],
    ...CONTRACT_HELP.map(([flag, text]) => [flag.replace(/^--(?=key|cert)/, CLIENT_PREFIX), text] as const),
  ],
};

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = readArguments("mock", args, OPTIONS);
  const [location] = exactly("mock", positionals, "CONTRACT");
  const port = wholeNumber("--listen", values.listen, 0, 65535);
  const megabytes = wholeNumber("--max-envelope", values["max-envelope"], 1, 500);
  if (values.host.trim() === "") throw usageFailure("mock", "--host needs an address.");
  const options = {
    host: values.host,
    identity: await identityOf(values),
    isBehindProxy: values["behind-proxy"],
    onExchange: logger(values.log),
  };

  let origin = "";
  let announced = "";
  const announce = ({ routes }: MockService): void => {
    const urls = routes.map(({ path }) => `${origin}${path}\n`).join("");
    if (urls !== announced) process.stdout.write((announced = urls));
  };
  const client = { key: values["client-key"], cert: values["client-cert"], identityPrefix: CLIENT_PREFIX };
  const service = liveService(
    location,
    {
      ...values,
      ...client,
      pass: await recorderFor(location, { ...values, ...client }),
      maxEnvelopeBytes: megabytes && megabytes * 1e6,
    },
    announce,
  );
  const first = await service.current();

  const server = await listenAt(
    port,
    usualPortOf(first),
    async (call) => (await service.current()).answer(call),
    options,
  );
  const stopped = untilStopped();
  origin = server.origin;
  announce(first);
  if (process.stderr.isTTY) tell("Add ?wsdl to an address for the contract. Ctrl+C stops the mock.");
  await stopped;
  await server.close();
  return EXIT.fine;
}

async function recorderFor(location: string, values: Values & ContractValues): Promise<ServiceOptions["pass"]> {
  const { record } = values;
  if (record === undefined) return undefined;
  if (!isRemote(record)) throw usageFailure("mock", "--record takes the service's address, with http:// or https://.");
  // Fails for a contract at a URL, beside which no answer can be written.
  answerFileOf(uriOfArgument(location));
  const [{ Recorder }, { HttpClient }] = await Promise.all([import("../../mock/record"), import("../../http/client")]);
  const recorder = new Recorder(record, new HttpClient(), tlsOptionsOf(values));
  return (call, contract) => recorder.pass(call, contract);
}

/** Where the contract names this machine, its generated requests then reach the mock unedited. */
function usualPortOf({ routes }: MockService): number {
  const address = routes[0]?.endpoint.port?.address ?? "";
  const port = Number(/^https?:\/\/(?:localhost|127\.0\.0\.1):(\d+)/i.exec(address)?.[1]);
  return port > 1023 && port <= 65535 ? port : USUAL_PORT;
}

async function listenAt(
  port: number | undefined,
  usual: number,
  answer: (call: Call) => Promise<Outcome>,
  options: Omit<ListenOptions, "port">,
): Promise<Listening> {
  try {
    return await listen(answer, { ...options, port: port ?? usual });
  } catch (error) {
    if (port !== undefined || !(error instanceof PortTaken)) throw error;
    tell(`Port ${usual} is in use, so the mock takes a free one.`);
    return listen(answer, { ...options, port: 0 });
  }
}

function wholeNumber(option: string, given: string | undefined, least: number, most: number): number | undefined {
  if (given === undefined) return undefined;
  if (/^\d+$/.test(given) && Number(given) >= least && Number(given) <= most) return Number(given);
  throw usageFailure("mock", `${option} takes a whole number from ${least} to ${most}.`);
}

async function identityOf({ key, cert }: Values): Promise<Identity | undefined> {
  if (key === undefined && cert !== undefined) throw usageFailure("mock", "--cert needs --key.");
  if (key === undefined) return undefined;
  const { loadIdentity } = await import("../../keys/identity");
  return loadIdentity({ key, cert, password: process.env.CASTILE_KEY_PASSWORD });
}

/** Off by default where stderr is a pipe: one that nobody reads would fill up and stall the mock. */
function logger(level = process.stderr.isTTY ? "brief" : "none"): ListenOptions["onExchange"] {
  if (!LOGS.includes(level)) throw usageFailure("mock", "--log takes none, brief or full.");
  if (level === "none") return undefined;
  return (call, outcome, ms) => tell(describeExchange(call, outcome, ms, level === "full"));
}

/** "disconnect" comes when a parent that forked the mock, such as the editor, has ended. */
function untilStopped(): Promise<void> {
  const events = ["SIGINT", "SIGTERM", "disconnect"] as const;
  return new Promise((resolve) => {
    const stop = (): void => {
      for (const event of events) process.off(event, stop);
      resolve();
    };
    for (const event of events) process.on(event, stop);
  });
}
