import { readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { bundle, projectRoot, run, temporaryFolder } from "../support/cli";
import { parseFixture } from "../support/fixture";
import { hasPlatforms, program } from "./programs";

const { files } = parseFixture(`
  //- main.wsdl
  <types><xs:schema targetNamespace="urn:test">
    <xs:include schemaLocation="types.xsd"/><xs:include schemaLocation="closed.xsd"/>
    <xs:element name="order" type="tns:Order"/><xs:element name="line" type="tns:Line"/>
  </xs:schema></types>
  //- types.xsd
  <xs:complexType name="Order"/>
  //- closed.xsd
  <xs:complexType name="Line"/>
  //- castile.json
  {}`);

const SCRIPT = `
  local function say(...) io.stdout:write(table.concat({ ... }, " "), "\\n") end
  local main = vim.api.nvim_get_current_buf()
  local function errors() return #vim.diagnostic.get(main, { severity = vim.diagnostic.severity.ERROR }) end
  local function await(step, count)
    vim.wait(60000, function() return errors() == count end)
    say(step, errors())
  end
  say("syntax", tostring(vim.b.current_syntax))

  vim.cmd("split types.xsd | %s/Order/Purchase/")
  await("edited", 1)
  vim.cmd("undo")
  await("undone", 0)
  vim.fn.system({ "sed", "-i", "s/Line/Row/", "closed.xsd" })
  await("on disk", 1)
`;

test.skipIf(!hasPlatforms)(
  "with the manual's snippet, Neovim keeps its colours, and no diagnostic stays stale",
  async () => {
    const snippet = /```lua\n([^]*?)```/.exec(readFileSync(join(projectRoot, "docs/other-editors.md"), "utf8"))![1];
    const cwd = temporaryFolder({ ...Object.fromEntries(files), "init.lua": snippet, "test.lua": SCRIPT });
    writeFileSync(join(cwd, "castile"), `#!/bin/sh\nexec "${process.execPath}" "${bundle}" "$@"\n`, { mode: 0o755 });
    const env = { PATH: cwd + delimiter + process.env.PATH, XDG_STATE_HOME: temporaryFolder() };
    const args = [
      "--headless",
      "-n",
      "-i",
      "NONE",
      "-u",
      "init.lua",
      "main.wsdl",
      "-c",
      "luafile test.lua",
      "-c",
      "qa!",
    ];
    const { stdout, stderr } = await run(program("tools", "nvim"), args, { cwd, env });
    expect(stdout, stderr).toBe("syntax xml\nedited 1\nundone 0\non disk 1\n");
  },
);
