// The floor: reading and parsing the files, and keeping nothing.
const { readFileSync } = require("node:fs");
const { SaxesParser } = require("saxes");

for (const path of process.argv.slice(2)) new SaxesParser({ xmlns: true }).write(readFileSync(path, "utf8")).close();
