import { readFileSync } from "node:fs";
import { join } from "node:path";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { serve } from "../http/servers";
import { answering, envelope, FAULT, reply, send, sendAll } from "../requests/sending";
import { castile, temporaryFolder } from "../support/cli";

const request = (url: string, head = "", body = "<a/>", title = "") =>
  `### ${title}\n${head}\nPOST ${url}\n\n${envelope(body)}\n`;
const inside = ({ body }: { body: string }) => /<a>(.*)<\/a>/s.exec(body)?.[1];

describe("@data", () => {
  test.each([
    ["commas and quotes", 'id,name\n1,"Müller, ""A"""\n\n2,b'],
    ["semicolons, a mark and CRLF", '\ufeffid; name ;\r\n1;"Müller, ""A""";\r\n2;b;\r\n;;\r\n'],
    ["a space after each comma", 'id, name\n1, "Müller, ""A"""\n2, b\n'],
    ["Excel's hint", 'sep=|\nid|name\n1|"Müller, ""A"""\n2|b\n'],
    ["UTF-16 with tabs", iconv.encode('id\tname\r\n1\t"Müller, ""A"""\r\n2\tb\r\n', "utf16le", { addBOM: true })],
    ["Windows-1252", iconv.encode('id;name\r1;"Müller, ""A"""\r2;b', "win1252")],
    ["JSON", '[{ "id": 1, "name": "Müller, \\"A\\"" }, { "id": 2, "name": "b" }]'],
  ])("reads %s", async (_, content) => {
    const { url, seen } = await answering();
    const outcomes = await sendAll(request(url, "# @data ./rows", "<a>{{id}} {{name}}</a>", "T"), {
      files: { rows: content },
    });
    expect(seen.map(inside)).toEqual(["1 Müller, &quot;A&quot;", "2 b"]);
    expect(outcomes.map(({ label }) => label)).toEqual(["T, row 1", "T, row 2"]);
  });

  test.each([
    ["id\n", "no rows"],
    ["Orders of May\nid,name\n1,a", "no rows|under no name|has no value|not defined"],
    ["id,name\n1,5,a", "under no name"],
    ["id,id\n1,2", "two columns"],
    ['id,name\n1,"a', "not CSV"],
  ])("refuses %j, and sends nothing", async (rows, cause) => {
    const { url, seen } = await answering();
    const { failure } = await send(request(url, "# @data ./rows", "<a>{{id}}</a>"), { files: { rows } });
    expect([failure?.message, seen.length]).toEqual([expect.stringMatching(cause), 0]);
  });

  test("above the first request runs the file row by row, with new random values, and check knows its columns", async () => {
    const { url, seen } = await answering();
    const text = `@key = {{$uuid}}\n# @data ./rows.csv\n${request(url, "", "<a>{{id}}a {{key}}</a>")}${request(url, "", "<a>{{id}}b {{key}} {{idd}}</a>")}`;
    await sendAll(text.replace(" {{idd}}", ""), { files: { "rows.csv": "id\n1\n2" } });
    const [ids, keys] = [0, 1].map((word) => seen.map((one) => inside(one)!.split(" ")[word]));
    expect([ids, keys.map((key) => keys.indexOf(key))]).toEqual([
      ["1a", "1b", "2a", "2b"],
      [0, 0, 2, 2],
    ]);
    const { stdout } = await castile(["check", "a.soap"], {
      cwd: temporaryFolder({ "a.soap": text, "rows.csv": "id\n1" }),
    });
    expect(stdout.match(/warning: .*/g)).toEqual([expect.stringContaining("Did you mean {{id}}?")]);
  });
});

test("@retry sends until the expectations hold, and no more often than it says; @wait comes first", async () => {
  const times: number[] = [];
  const { url } = await serve((_, response) => reply(response, envelope(`<n>${times.push(performance.now())}</n>`)));
  const outcomes = await sendAll(
    request(url, "# @retry 5 every 1 ms\n# @expect xpath //n = 3") +
      request(url, "# @wait 200ms\n# @retry 1 1ms\n# @expect xpath //n = 9"),
  );
  expect([outcomes.map(({ verdict }) => verdict), times.length]).toEqual([["passed", "failed"], 5]);
  expect(times[3] - times[2]).toBeGreaterThan(190);
  expect((await send(request(url, "# @wait soon"))).failure?.message).toContain("@wait 2 s");
});

test.each([
  ["status 200, 5xx", true],
  ["status not 4xx 500", false],
  ["soap", true],
  ["answer\n# @expect contains Too late", true],
  ["answer\n# @expect not-matches (?i)TOO\\s+LATE", false],
  ["soap\n# @expect xml <detail><why>ship*d</why></detail>", true],
  ["soap\n# @expect xml //detail == <detail>*</detail>", true],
  ["soap\n# @expect xml //detail == <detail><why>{{star}}</why></detail>", false],
  ['soap\n# @expect xml //detail == <detail a="*">*</detail>', false],
  ["contains Too late", false],
])("of a fault, @expect %j is %s", async (words, passes) => {
  const { url } = await answering(envelope(FAULT), 500);
  const { verdict } = await send(`@star = *\n${request(url, `# @expect ${words}`)}`);
  expect(verdict).toBe(passes ? "passed" : "failed");
});

test("--jobs runs files side by side and prints them in order; @skip and --name leave requests out", async () => {
  const waiting: (() => void)[] = [];
  // The first file's answer comes only once the second file has asked.
  const { url, seen } = await serve(({ url }, response) => {
    waiting.push(() => reply(response, envelope("<id>1</id>")));
    if (url !== "/slow" || seen.length > 1) for (const answer of waiting.splice(0).reverse()) answer();
  });
  const cwd = temporaryFolder({
    "a.soap": request(`${url}/slow`, "", "<a/>", "slow") + request(url, "# @skip Not yet", "<a/>", "later"),
    "b.soap":
      request(url, "# @capture id = //id", "<a/>", "login") +
      request(url, "", "<a/>", "other") +
      request(url, "", "<a>{{id}}</a>", "Wanted"),
  });
  const { stdout, status } = await castile(["test", ".", "--jobs", "2", "--junit", "r.xml"], { cwd });
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/^a.soap\n.*slow.*\n {2}skip {2}later\n +Not yet\nb.soap\n[^]*4 passed, 0 failed, 1 skipped/),
  ]);
  expect(readFileSync(join(cwd, "r.xml"), "utf8")).toContain('<skipped message="Not yet"/>');
  expect((await castile(["test", ".", "--name", "wanted"], { cwd })).stdout.match(/(?<=ok {4})\w+/g)).toEqual([
    "login",
    "Wanted",
  ]);
  expect((await castile(["test", ".", "--name", "none"], { cwd })).status).toBe(2);
  expect((await castile(["send", "a.soap", "--name", "later"], { cwd })).stdout).toContain("200 OK");
});
