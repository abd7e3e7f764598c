// Building the page. Text is only ever set as text.

import { keepOneStop } from "./keys.js";

export const $ = (id) => document.getElementById(id);

export function make(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

export function button({ label, run, style = "", title = "" }) {
  return Object.assign(make("button", label, style), { type: "button", onclick: run, title });
}

// Leaves a node alone while its content is the same, so that a click or a selection survives a refresh.
export function update(node, content, draw) {
  const signature = JSON.stringify(content);
  if (node.signature !== signature) {
    node.signature = signature;
    draw();
  }
}

export const count = (number) => (number ? Number(number).toLocaleString("en-US") : "");

// Each figure is [label, value, style].
export function figures(node, list) {
  update(node, list, () => node.replaceChildren(...list.map(([label, value, style]) => {
    const figure = make("span", value || "–", style);
    figure.prepend(make("i", label));
    return figure;
  })));
}

const ALIGNMENTS = { ">": "right", "^": "centre", "~": "wrap" };

// A heading may start with one of ALIGNMENTS. A row is a list of cells, or { cells, style, key }.
// A row with a key keeps its node, and so the focus, when other rows come and go.
// A cell is a value, { text, style, share, span }, or a list of buttons. A button's title must name what it acts on.
export function table(node, headings, rows, whenEmpty = "") {
  const alignments = headings.map((heading) => ALIGNMENTS[heading[0]] ?? "");
  update(node, headings, () => {
    node.replaceChildren(make("caption"), make("thead"), make("tbody"));
    node.tHead.insertRow().append(...headings.map((text, at) => make("th", text.slice(alignments[at] ? 1 : 0), alignments[at])));
  });
  node.caption.textContent = rows.length ? "" : whenEmpty;
  node.hidden = !rows.length && !whenEmpty;
  const [body, focused] = [node.tBodies[0], node.contains(document.activeElement) && document.activeElement];
  const focusedCell = focused && focused.parentNode;
  const keys = rows.map((row, place) => row.key ?? place);
  const [wanted, lines] = [new Set(keys), new Map([...body.rows].map((line) => [line.key, line]))];
  for (const [key, line] of lines) if (!wanted.has(key)) line.remove();
  rows.forEach((row, place) => {
    const line = lines.get(keys[place]) ?? Object.assign(make("tr"), { key: keys[place] });
    if (body.rows[place] !== line) body.insertBefore(line, body.rows[place] ?? null);
    line.className = row.style ?? "";
    (row.cells ?? row).forEach((cell, at) => {
      const box = line.cells[at] ?? line.insertCell();
      update(box, cell, () => fill(box, cell, alignments[at]));
    });
  });
  keepOneStop(node);
  if (focused && document.activeElement !== focused) {
    const heirs = [focused, focusedCell.querySelector("button"), node.closest(".tab, section").querySelector("button")];
    heirs.find((heir) => heir?.isConnected)?.focus({ preventScroll: true });
  }
}

function fill(box, cell, alignment) {
  box.className = `${alignment} ${cell?.style ?? ""}`;
  box.colSpan = cell?.span ?? 1;
  if (Array.isArray(cell)) return box.replaceChildren(...cell.map((one) => Object.assign(button(one), { tabIndex: -1 })));
  box.textContent = (cell instanceof Object ? cell.text : cell) ?? "";
  if (cell?.share !== undefined) box.style.setProperty("--share", `${cell.share * 100}%`);
}

export function centre(box, row) {
  if (row) box.scrollTop += row.getBoundingClientRect().top - box.getBoundingClientRect().top - box.clientHeight / 2;
}
