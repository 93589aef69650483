import { createHash, randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import type { SendOutput } from "../../server/src/cli/send-output";
import { hasPeers, keyFolder, type Service, serviceUrl, wssVerify } from "../peers/peers";
import { castile, temporaryFolder } from "../support/cli";

const DATA = randomBytes(300_000);
const SHA256 = createHash("sha256").update(DATA).digest("hex");

function run(args: string[], text = "") {
  const cwd = temporaryFolder({ "a.soap": text, "data.bin": DATA });
  return castile(args, { cwd, env: { CASTILE_CACHE: join(cwd, "cache"), PASSWORD: "wonderland" } });
}

async function sample(service: Service, operation: string, ...flags: string[]) {
  const { status, stdout, stderr } = await run(["sample", `${await serviceUrl(service)}?wsdl`, operation, ...flags]);
  expect([status, stderr]).toEqual([0, ""]);
  return stdout;
}

const withDirectives = (text: string, ...lines: string[]) =>
  text.replace(/^POST/m, (post) => lines.map((line) => `# @${line}\n`).join("") + post);
const withValue = (text: string, name: string, value: string) =>
  text.replace(new RegExp(`(<(?:\\w+:)?${name}\\b[^>]*>)[^<]*`), `$1${value}`);

/** Sends a file that must pass without an error or a warning. */
async function send(text: string, ...args: string[]): Promise<SendOutput[]> {
  const { status, stdout, stderr } = await run(["send", "a.soap", "--format", "json", ...args], text);
  const outputs: SendOutput[] = JSON.parse(stdout);
  const findings = outputs
    .flatMap(({ diagnostics }) => diagnostics)
    .filter(({ severity }) => /error|warning/.test(severity));
  expect([status, stderr, findings]).toEqual([0, "", []]);
  return outputs;
}

describe.skipIf(!hasPeers)("unedited samples", () => {
  test.each<[Service, string[]]>([
    ["metro-soap11", ["placeOrder"]],
    ["metro-soap12", ["placeOrder"]],
    ["metro-rpc", ["subtract"]],
    ["metro-wsa", ["ping"]],
    ["axis-encoded", ["sum", "echoPerson", "echoPeople", "team", "cycle"]],
    ["php", ["total", "twice"]],
    ["spyne", ["book"]],
  ])("%s answers %j with a valid response", async (service, operations) => {
    const samples = await Promise.all(operations.map((operation) => sample(service, operation)));
    const outputs = await send(samples.join("\n"));
    expect(outputs.map(({ response }) => [response.status, response.fault])).toEqual(operations.map(() => [200, null]));
    for (const [index, { response }] of outputs.entries())
      expect(response.envelope).toContain(`${operations[index]}Response`);
  });

  test.each<Service>(["metro-soap11", "metro-soap12"])(
    "%s: a fault shows its detail, and a one-way call its 202",
    async (service) => {
      const [cancel, log] = await Promise.all([sample(service, "cancelOrder"), sample(service, "logEvent")]);
      const [fault, oneWay] = await Promise.all([run(["send", "a.soap"], cancel), run(["send", "a.soap"], log)]);
      expect([fault.status, oneWay.status, oneWay.stderr]).toEqual([1, 0, ""]);
      expect(fault.stdout).toMatch(/^Reason +Cannot cancel order[^]*^Detail [^]*already shipped/m);
      expect(oneWay.stdout).toMatch(/HTTP 202[^]*accepted/);
    },
  );

  test("the wrong version of SOAP is explained", async () => {
    const text = (await sample("metro-soap11", "lastEvent")).replace(
      /^POST .*/m,
      `POST ${await serviceUrl("metro-soap12")}`,
    );
    expect((await run(["send", "a.soap"], text)).stderr).toMatch(/415.*probably speaks SOAP 1\.2/);
  });
});

describe.skipIf(!hasPeers)("codecs and cookies against Metro", () => {
  test.each<[Service, string, string, string]>([
    ["metro-mtom11", "mtom", "upload", "download"],
    ["metro-mtom12", "mtom", "upload", "download"],
    ["metro-swaref", "swa", "attach", "fetch"],
  ])("%s both ways", async (service, codec, up, down) => {
    const samples = await Promise.all([sample(service, up, "--full"), sample(service, down)]);
    const [upload, download] = samples.map((text) => text.replace(/^# @codec.*\n/m, ""));
    const [sent, received] = await send(
      withDirectives(withValue(upload, "data", "cid:data"), `codec ${codec}`, "attach data data.bin") +
        withDirectives(withValue(download, "size", "70000"), `codec ${codec}`),
      "--save",
      "out",
    );
    expect(sent.response.envelope).toContain(SHA256);
    expect(sent.response.envelope).toMatch(/requestType>multipart\/related</);
    const bytes = readFileSync(received.response.attachments[0].path!);
    expect(bytes.equals(Buffer.from(Array.from({ length: 70_000 }, (_, index) => index % 251)))).toBe(true);
  });

  test.each<[Service, string]>([
    ["metro-fi11", "application/fastinfoset"],
    ["metro-fi12", "application/soap+fastinfoset"],
  ])("%s both ways", async (service, type) => {
    const text = withValue(await sample(service, "echo"), "text", "𝄞 clef 😀");
    const [{ request, response }] = await send(withDirectives(text, "codec fastinfoset"));
    expect([request, response].map(({ headers }) => headers["content-type"].split(";")[0])).toEqual([type, type]);
    expect(response.envelope).toContain("𝄞 clef 😀");
  });

  test("a session's cookie reaches the next request", async () => {
    const outputs = await send((await sample("metro-cookie", "count")).repeat(3));
    expect(outputs.map(({ response }) => /return>(\d)/.exec(response.envelope!)?.[1])).toEqual(["1", "2", "3"]);
  });

  test("a chained file passes, and a wrong expectation fails at its line", async () => {
    const [place, cancel] = await Promise.all([
      sample("metro-soap11", "placeOrder"),
      sample("metro-soap11", "cancelOrder"),
    ]);
    const chain = (id: string) =>
      withDirectives(place.replace(/ id="\d+"/, ' id="4711"'), "expect valid", "capture id = //return/@id") +
      withDirectives(
        withValue(cancel, "id", "{{id}}"),
        "expect fault Server",
        "expect valid",
        `expect xpath //*:orderId = ${id}`,
      );
    const [right, wrong] = await Promise.all([
      run(["test", "a.soap"], chain("4711")),
      run(["test", "a.soap"], chain("1")),
    ]);
    expect([right.status, wrong.status]).toEqual([0, 1]);
    const line = chain("1").split("\n").indexOf("# @expect xpath //*:orderId = 1") + 1;
    expect(wrong.stdout).toMatch(new RegExp(`a\\.soap:${line}: .*\\n.*\\n +actual: +"4711"`));
  });
});

describe.skipIf(!hasPeers)("WS-Security against WSS4J", () => {
  const key = async (name: string) => `"${join(await keyFolder(), name)}"`;
  const verified = ({ response }: SendOutput) => /verified>([^<]*)/.exec(response.envelope!)![1];

  test("a username token, as text and as a digest", async () => {
    const text = await sample("wss-username", "echo");
    const token = "wss username alice {{$secret PASSWORD}}";
    const outputs = await send(withDirectives(text, token) + withDirectives(text, `${token} digest`));
    expect(outputs.map(verified)).toEqual([
      expect.stringMatching(/^username-text/),
      expect.stringMatching(/^username-digest/),
    ]);
    expect(JSON.stringify(outputs)).not.toContain("wonderland");
  });

  test("a signature with addressing; the answer's is verified, and refused from an untrusted signer", async () => {
    const steps = ["addressing", "wss timestamp", `wss sign key=${await key("client.p12")} password=changeit`];
    const text = withDirectives(await sample("wss-signed", "echo"), ...steps);
    const trusting = async (name: string) =>
      run(["send", "a.soap", "--format", "json"], withDirectives(text, `wss verify trust=${await key(name)}`));
    const [good, bad] = await Promise.all([trusting("server.crt"), trusting("stranger.crt")]);
    expect([good.status, bad.status]).toEqual([0, 1]);
    const [output]: SendOutput[] = JSON.parse(good.stdout);
    const parts = ["Body", "Timestamp", "Action", "MessageID", "To"].map((name) => `signed:${name}`);
    expect(verified(output).split(" ")).toEqual(expect.arrayContaining(parts));
    expect(output.security?.signatures[0].parts).toContain("Body");
    expect(JSON.parse(bad.stdout)[0].security.failures).toMatchObject([{ cause: "untrusted" }]);
  });

  test("encryption both ways", async () => {
    const [server, client] = [await key("server.crt"), await key("client.key")];
    const steps = [
      `wss encrypt cert=${server}`,
      `wss decrypt key=${client}`,
      `wss verify trust=${server}`,
      "expect valid",
    ];
    const [output] = await send(
      withDirectives(withValue(await sample("wss-encrypted", "echo"), "text", "psst"), ...steps),
    );
    expect(output.request.envelope).not.toContain("psst");
    expect(output.response.envelope).toContain(">psst<");
    expect(verified(output)).toContain("encrypted:");
  });

  test("a signature over MTOM and addressing holds once the part is put back", async () => {
    const signing = `wss sign key=${await key("client.key")} cert=${await key("client.crt")}`;
    const steps = ["attach data data.bin", "addressing", "wss header mustunderstand=off", "wss timestamp", signing];
    const text = withDirectives(
      withValue(await sample("metro-mtom11", "upload", "--full"), "data", "cid:data"),
      ...steps,
    );
    const { bytes, stdout } = await run(["send", "a.soap", "--format", "raw"], text);
    expect(bytes.includes(DATA)).toBe(true);
    expect(stdout).toContain(SHA256);
    const [sent] = /<soap:Envelope[^]*?<\/soap:Envelope>/.exec(stdout)!;
    const verdict = await wssVerify(sent.replace(/<(\w+:)?Include [^>]*\/>/, DATA.toString("base64")));
    expect(verdict).toMatchObject({ ok: true, verified: expect.arrayContaining(["signed:Body", "signed:Action"]) });
  });
});
