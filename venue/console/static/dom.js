// Building the page. Text is only ever set as text.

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

// A heading may start with one of ALIGNMENTS. A row is a list of cells, or { cells, style }.
// A cell is a value, { text, style, share }, or a list of buttons. A button's title must name what it acts on.
export function table(node, headings, rows, whenEmpty = "") {
  const alignments = headings.map((heading) => ALIGNMENTS[heading[0]] ?? "");
  update(node, headings, () => {
    node.replaceChildren(make("caption"), make("thead"), make("tbody"));
    node.tHead.insertRow().append(...headings.map((text, at) => make("th", text.slice(alignments[at] ? 1 : 0), alignments[at])));
  });
  node.caption.textContent = rows.length ? "" : whenEmpty;
  node.hidden = !rows.length && !whenEmpty;
  const body = node.tBodies[0];
  while (body.rows.length > rows.length) body.deleteRow(-1);
  rows.forEach((row, place) => {
    const line = body.rows[place] ?? body.insertRow();
    line.className = row.style ?? "";
    (row.cells ?? row).forEach((cell, at) => {
      const box = line.cells[at] ?? line.insertCell();
      update(box, cell, () => fill(box, cell, alignments[at]));
    });
  });
}

function fill(box, cell, alignment) {
  box.className = `${alignment} ${cell?.style ?? ""}`;
  if (Array.isArray(cell)) return box.replaceChildren(...cell.map(button));
  box.textContent = (cell instanceof Object ? cell.text : cell) ?? "";
  if (cell?.share !== undefined) box.style.setProperty("--share", `${cell.share * 100}%`);
}

export function centre(box, row) {
  if (row) box.scrollTop += row.getBoundingClientRect().top - box.getBoundingClientRect().top - box.clientHeight / 2;
}
