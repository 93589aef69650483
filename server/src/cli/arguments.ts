import { parseArgs, type ParseArgsConfig } from "node:util";
import { nearestName } from "../base/nearest";
import { Failure } from "../base/problem";
import { listOf } from "../base/wording";
import { expandWildcards } from "./wildcards";

type Options = NonNullable<ParseArgsConfig["options"]>;
type Parsed<Given extends Options> = ReturnType<typeof parseArgs<{ options: Given; allowPositionals: true }>>;

export function usageFailure(command: string, defect: string): Failure {
  return new Failure(`${defect} See "castile ${command} --help".`);
}

export function readArguments<const Given extends Options>(
  command: string,
  args: string[],
  options: Given,
): Parsed<Given> {
  try {
    const parsed = parseArgs({ args, options, allowPositionals: true });
    return { ...parsed, positionals: parsed.positionals.flatMap(expandWildcards) };
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const [, option = ""] = /'(-[^' ]*)/.exec(message) ?? [];
    if (code !== "ERR_PARSE_ARGS_UNKNOWN_OPTION") throw usageFailure(command, message.replace(/\.?(?:\n.*)?$/s, "."));
    const nearest = nearestName(
      option,
      Object.keys(options).map((name) => `--${name}`),
    );
    throw usageFailure(
      command,
      `${option} is not an option of ${command}.${nearest ? ` Did you mean ${nearest}?` : ""}`,
    );
  }
}

/** The positional arguments, which must be just as many as their `names`. */
export function exactly<const Names extends readonly string[]>(
  command: string,
  given: readonly string[],
  ...names: Names
): { [Index in keyof Names]: string } {
  if (given.length < names.length) throw usageFailure(command, `Give the ${names[given.length]}.`);
  if (given.length > names.length) throw usageFailure(command, `"${given[names.length]}" is one argument too many.`);
  return given as { [Index in keyof Names]: string };
}

/** The value of `--format`; the first choice is the default. */
export function formatOf<const Format extends string>(
  given: string | undefined,
  ...choices: [Format, ...Format[]]
): Format {
  const format = choices.find((choice) => choice === (given ?? choices[0]));
  if (!format) throw new Failure(`"${given}" is not a format here. Use ${listOf(choices)}.`);
  return format;
}
