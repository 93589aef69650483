import { symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { findProgram } from "../../scripts/machine.mjs";
import { forPowerShell } from "../../server/src/requests/send/curl-powershell";
import { answering, envelope, open } from "../requests/sending";
import { run } from "../support/cli";
import { hasPlatforms, program } from "./programs";

const SECRET = `a&b <c> "d" 'é' \\ $x ~(+)!*`;

test
  .skipIf(!hasPlatforms)
  .for([
    `POST URL/a b?k={{$secret PIN}}\nX-Note: it's $(no) \`n\nX-Empty:\n\n${envelope(`<a b="{{$secret PIN}}">é\t‘’“ \\n\n'@\n</a>`)}`,
    'PUT URL\nContent-Type: application/json\n\n{"a":"{{$secret PIN}}"}',
    "# @auth basic alice {{$secret PIN}}\nPOST URL\nContent-Type: application/x-www-form-urlencoded\n\na={{$secret PIN}}",
    "POST URL\nContent-Type: image/png\n\n< ./a.png",
  ])("in PowerShell, the copied command sends what Castile sends: %j", async (text) => {
  const { url, seen } = await answering();
  const { workspace, file, sender, folder } = await open(text.replace("URL", url), { "a.png": "a\0b\n" });
  writeFileSync(join(folder, "a.ps1"), forPowerShell(await sender.curlCommand(workspace, file, file.requests[0])));
  symlinkSync(findProgram("curl")!, join(folder, "curl.exe"));
  const env = {
    PATH: [folder, program("powershell", ""), process.env.PATH].join(delimiter),
    DOTNET_ROOT: program("powershell", "../lib/dotnet"),
    POWERSHELL_TELEMETRY_OPTOUT: "1",
    POWERSHELL_UPDATECHECK: "Off",
    PIN: SECRET,
    no_proxy: "*",
  };
  const { stderr } = await run(program("powershell", "pwsh"), ["-NoProfile", "-File", "a.ps1"], { cwd: folder, env });
  await (await sender.send(workspace, file, file.requests[0], { secret: async () => SECRET })).dispose();
  const [copied, own] = seen.map(({ method, url, headers, body }) => ({ method, url, headers: { ...headers }, body }));
  expect(copied, stderr).toEqual(own);
});
