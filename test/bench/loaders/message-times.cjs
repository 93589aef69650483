// Loaded first by a language server that VS Code starts: notes when diagnostics and contracts first go out.
const { writeFileSync } = require("node:fs");
const { join } = require("node:path");

const MARKS = { diagnosed: /"textDocument\/publishDiagnostics"/, indexed: /"result":\["file:[^"]*\.wsdl"/ };
const times = {};
const write = process.stdout.write.bind(process.stdout);
process.stdout.write = (data, ...rest) => {
  for (const [name, mark] of Object.entries(MARKS)) {
    if (times[name] || !mark.test(data)) continue;
    times[name] = performance.now();
    writeFileSync(join(__dirname, "times.json"), JSON.stringify(times));
  }
  return write(data, ...rest);
};
