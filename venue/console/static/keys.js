// A table is one stop for Tab, and the arrow keys move among its buttons.

export function keepOneStop(node) {
  if (!node.querySelector("button[tabindex='0']")) node.querySelector("button")?.setAttribute("tabindex", 0);
}

function neighbour(from, key) {
  const all = [...from.closest("table").querySelectorAll("button")];
  const [before, after] = [all.slice(0, all.indexOf(from)).reverse(), all.slice(all.indexOf(from) + 1)];
  const inColumn = (list) => {
    const others = list.filter((one) => one.closest("tr") !== from.closest("tr"));
    return others.find((one) => one.parentNode.cellIndex === from.parentNode.cellIndex) ?? others[0];
  };
  return { ArrowLeft: before[0], ArrowRight: after[0], ArrowUp: inColumn(before), ArrowDown: inColumn(after), Home: all[0], End: all.at(-1) }[key];
}

document.addEventListener("keydown", (event) => {
  const next = event.target.matches("td button") && !event.altKey && neighbour(event.target, event.key);
  if (!next) return;
  event.preventDefault();
  next.focus();
});

document.addEventListener("focusin", ({ target }) => {
  if (!target.matches("td button")) return;
  target.closest("table").querySelector("button[tabindex='0']")?.setAttribute("tabindex", -1);
  target.tabIndex = 0;
});
