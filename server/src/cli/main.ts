import { nearestName } from "../base/nearest";
import { Failure } from "../base/problem";
import { COMMANDS, helpOf, overview } from "./command-table";
import { EXIT } from "./exit";
import { printable } from "./output";

async function main([name, ...args]: string[]): Promise<number> {
  if (name === undefined || name === "help" || name === "--help" || name === "-h") {
    const asked = COMMANDS.find((command) => command.name === args[0]);
    (name === undefined ? process.stderr : process.stdout).write(asked ? await helpOf(asked) : overview());
    return name === undefined ? EXIT.failed : EXIT.fine;
  }
  if (name === "--version" || name === "-v") {
    console.log((await import("../../../package.json")).version);
    return EXIT.fine;
  }
  const command = COMMANDS.find((candidate) => candidate.name === name);
  if (!command) {
    const nearest = nearestName(
      name,
      COMMANDS.map((known) => known.name),
    );
    throw new Failure(
      `"${name}" is not a command. ${nearest ? `Did you mean "${nearest}"?` : 'See "castile --help".'}`,
    );
  }
  if (args.includes("--help") || args.includes("-h")) {
    process.stdout.write(await helpOf(command));
    return EXIT.fine;
  }
  return (await command.load()).run(args);
}

process.stdout.on("error", ({ code }: NodeJS.ErrnoException) => {
  // A reader such as `head` may close the pipe early.
  if (code === "EPIPE") process.exit();
  const advice = code === "ENOSPC" ? "The disk is full. Free some space." : "Send it to another place.";
  console.error(`castile: The output cannot be written (${code}). ${advice}`);
  process.exit(EXIT.failed);
});

main(process.argv.slice(2)).then(
  (status) => (process.exitCode = status),
  (error: unknown) => {
    const bug = `Something went wrong inside Castile. Please report this:\n${(error as Error).stack ?? String(error)}`;
    console.error(printable(`castile: ${error instanceof Failure ? error.message : bug}`));
    process.exitCode = EXIT.failed;
  },
);
