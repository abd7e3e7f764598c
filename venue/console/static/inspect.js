// The dialog that shows one thing in full: a FIX message field by field, or an order's history.

import { post } from "./api.js";
import { $, button, table } from "./dom.js";

let opened = 0;

function open(title, text, rows = [], actions = []) {
  $("inspect-title").textContent = title;
  Object.assign($("inspect-text"), { textContent: text, className: rows.length ? "raw" : "" });
  table($("inspect-fields"), [">Tag", "Name", "~Value", "Meaning"], rows);
  const closing = ({ run, ...rest }) => button({ ...rest, run: () => ($("inspect").close(), run?.()) });
  $("inspect-actions").replaceChildren(...[...actions, { label: "Close", style: "primary" }].map(closing));
  $("inspect").showModal();
  $("inspect-actions").lastChild.focus();
  $("inspect-box").scrollTop = 0;
  return ++opened;
}

export function showMessage({ name, type, direction, connection, message, note, fields }, actions) {
  const rows = fields.map(({ tag, name, value, meaning }) => [{ text: tag, style: "dim" }, name, value, { text: meaning, style: "price" }]);
  const title = `${name || "Unknown"} (${type}) ${direction === "in" ? "from" : "to"} ${connection}`;
  open(title, note ? `${note}\n\n${message}` : message, rows, actions);
}

export async function showHistory(order, trader = "", actions = []) {
  const mine = open(`History of order ${order}`, "Replaying the journal…", [], actions);
  const { ok, answer } = await post("/history", { order: String(order), trader }).catch((error) => ({ answer: error.message }));
  if (mine === opened) Object.assign($("inspect-text"), { textContent: answer, className: ok ? "" : "bad" });
}
