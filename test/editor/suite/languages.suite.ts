import assert from "node:assert/strict";
import { extensions } from "vscode";
import { eventually, openNewFile } from "./documents";

suite("languages", () => {
  for (const language of ["wsdl", "xsd", "soap"]) {
    test(`a .${language} file has its own language, and the extension is active`, async () => {
      const { document } = await openNewFile(`empty.${language}`, "");
      assert.equal(document.languageId, language);
      await eventually(() => assert.ok(extensions.getExtension("castile.castile").isActive));
    });
  }
});
