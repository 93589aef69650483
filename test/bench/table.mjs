export function markdownTable(headings, rows) {
  return [headings, headings.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

export function timeAndMemory({ seconds, megabytes }) {
  return `${seconds.toFixed(2)} s${megabytes ? `, ${Math.round(megabytes)} MB` : ""}`;
}
