// Stands in for the extension's entry point: notes how long its code holds the extension host.
const { writeFileSync } = require("node:fs");
const { join } = require("node:path");

const times = {};
function timed(name, work) {
  const start = performance.now();
  const result = work();
  times[name] = performance.now() - start;
  return result;
}

const extension = timed("loading", () => require("./probed.js"));
exports.deactivate = extension.deactivate;
exports.activate = (context) => {
  // The extension loads its language client on a timer, and this one comes first.
  setTimeout(() => {
    timed("client", () => require("./language-client.js"));
    writeFileSync(join(__dirname, "times.json"), JSON.stringify(times));
  });
  return timed("activating", () => extension.activate(context));
};
