import { randomBytes } from "node:crypto";

const ICONS = {
  "zoom-out": ["Zoom out (-)", "M3 8h10"],
  "zoom-in": ["Zoom in (+)", "M3 8h10M8 3v10"],
  fit: ["Fit to the window (F)", "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10"],
  collapse: ["Close all", "M5.5 2.5h8v8M2.5 5.5h8v8h-8zM4.5 9.5h4"],
  export: ["Export as SVG", "M8 2v8M4.5 7 8 10.5 11.5 7M2.5 11v2.5h11V11"],
} as const;

function button(id: keyof typeof ICONS): string {
  const [label, path] = ICONS[id];
  const icon = `<svg viewBox="0 0 16 16" aria-hidden="true"><path d="${path}"/></svg>`;
  return `<button id="${id}" title="${label}" aria-label="${label}">${icon}</button>`;
}

/** The page's frame. Nothing of a contract is in it: that arrives in messages, and becomes text nodes. */
export function diagramHtml(script: string, styles: string): string {
  const nonce = randomBytes(16).toString("base64");
  const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}'; base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'`;
  return `<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy" content="${policy}">
  <title>Diagram</title>
  <link rel="stylesheet" nonce="${nonce}" href="${styles}">
</head>
<body>
  <header>
    <div id="finder">
      <input id="query" role="combobox" aria-label="Search the contract" aria-controls="matches" aria-expanded="false"
        aria-autocomplete="list" placeholder="Search operations, elements and types" spellcheck="false" autocomplete="off">
      <div id="results" hidden>
        <div id="matches" role="listbox" aria-label="Matches" tabindex="-1"></div>
        <div id="count" role="status"></div>
      </div>
    </div>
    ${button("zoom-out")}
    <button id="zoom-reset" title="Actual size (0)">100%</button>
    ${(["zoom-in", "fit", "collapse", "export"] as const).map(button).join("")}
  </header>
  <p id="notice" role="status">Reading the contract…</p>
  <div id="tree" role="tree" aria-label="Diagram" aria-describedby="details" tabindex="0"></div>
  <footer id="details"></footer>
  <script nonce="${nonce}" src="${script}"></script>
</body>
</html>`;
}
