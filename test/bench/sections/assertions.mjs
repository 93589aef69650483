import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundle } from "../../../scripts/project.mjs";
import { inScratchFolder, times } from "../generated.mjs";
import { compareProcesses } from "../measure.mjs";
import { markdownTable, timeAndMemory } from "../table.mjs";
import { order, SCHEMA } from "./validation.mjs";

const assertion = (test) => `<assert test="${test}" xpathDefaultNamespace="##targetNamespace"/>`;
const ASSERTING = SCHEMA.replace(
  '<attribute name="id" type="long" use="required"/>',
  `$&${assertion("@id ge 0 and count(line) le 100 and sum(line/price) lt 1000000")}`,
).replace('type="decimal"/></sequence>', `$&${assertion("quantity * price lt 1000000")}`);

export default function assertions({ runs }) {
  return inScratchFolder((folder) => {
    console.error("Validating a message with and without assertions…");
    const message = join(folder, "orders.xml");
    writeFileSync(message, `<orders xmlns="urn:orders">${times(18_600, order)}\n</orders>`);
    const commands = [SCHEMA, ASSERTING].map((text, index) => {
      const schema = join(folder, `orders-${index}.xsd`);
      writeFileSync(schema, text);
      return { command: [process.execPath, bundle, "check", message, "--schema", schema] };
    });
    const [plain, asserting] = compareProcesses(commands, runs);
    const row = [
      (statSync(message).size / 1e6).toFixed(0),
      timeAndMemory(plain),
      timeAndMemory(asserting),
      (asserting.seconds / plain.seconds).toFixed(2),
    ];
    return [
      "## Assertions",
      "`castile check` on a generated message of orders. Each line has an assertion that multiplies decimals, and each order one that counts and sums its lines.",
      markdownTable(["MB", "Without", "With assertions", "With ÷ without"], [row]),
    ].join("\n\n");
  });
}
