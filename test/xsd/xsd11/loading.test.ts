import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { NS } from "../../../server/src/xml/namespaces";
import { castile, projectRoot, temporaryFolder } from "../../support/cli";
import { attribute, element, root, sequence } from "../schemas";

test("the code for XSD 1.1 is reached only by dynamic imports", () => {
  const source = join(projectRoot, "server/src");
  const lazy = /(?:xsd11|typed-xpath)[\\/"]|completion[\\/]tests\.ts|"\.\/tests"/;
  const importers = (readdirSync(source, { recursive: true }) as string[]).filter((file) => {
    const text = file.endsWith(".ts") ? readFileSync(join(source, file), "utf8") : "";
    return (text.match(/ from ".*";/g) ?? []).some((line) => lazy.test(line));
  });
  expect(importers.length).toBeGreaterThan(0);
  expect(importers.filter((file) => !lazy.test(file))).toEqual([]);
});

test("what has no name of its own is found to be of 1.1 by a process that has met no such name", async () => {
  const schemas = [
    element("a", 'type="xs:dayTimeDuration"'),
    element("a", 'substitutionGroup="b c"') + element("b") + element("c"),
    root(sequence(element("a", 'targetNamespace="urn:a"'))),
    root(attribute("a", 'targetNamespace="urn:a"')),
    root("", '<xs:key ref="k"/>'),
  ];
  const files = schemas.map((body, index) => [`${index}.xsd`, `<xs:schema xmlns:xs="${NS.xs}">${body}</xs:schema>`]);
  const cwd = temporaryFolder(Object.fromEntries(files));
  const areOf10 = async (...flags: string[]) => {
    const { stdout } = await castile(["check", ".", "--format", "json", ...flags], { cwd });
    return JSON.parse(stdout).map(({ diagnostics }) => diagnostics.some(({ code }) => code === "xsd-1.1"));
  };
  expect(await areOf10()).toEqual(schemas.map(() => false));
  expect(await areOf10("--xsd", "1.0")).toEqual(schemas.map(() => true));
});
