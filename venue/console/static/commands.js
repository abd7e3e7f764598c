// Every action is a command line, which the operator reads and confirms before it is sent.

import { post } from "./api.js";
import { $, make, table } from "./dom.js";
import { shown } from "./partitions.js";

export const quoted = (word) => (/^[\w.%/-]*$/.test(word) ? word : `'${word.replaceAll("'", `'"'"'`)}'`);

// `line` is text, or a function of the field's value. A field is { label, choices, required }.
// Resolves to whether the command was done.
export async function propose(title, line, { field, preview } = {}) {
  const dialog = $("confirm");
  const input = field && makeField(field);
  const spell = () => ($("confirm-line").textContent = (input ? line(quoted(input.value.trim())) : line).trim());
  $("confirm-title").textContent = title;
  $("confirm-fields").replaceChildren(...(input ? [input.parentNode] : []));
  $("confirm-note").textContent = `This ${shown && `goes to partition ${shown}, and `}is journaled as ${$("operator").textContent}.`;
  showPreview(preview);
  spell();
  dialog.oninput = spell;
  dialog.returnValue = "";
  $("cancel").onclick = () => dialog.close();
  dialog.showModal();
  (input ?? $("cancel")).focus();
  await new Promise((closed) => (dialog.onclose = closed));
  if (dialog.returnValue !== "yes") return false;
  const sent = spell();
  const answer = await send(sent);
  showAnswer(sent, answer);
  return answer.is_done;
}

export const action = (label, title, line, options = {}) =>
  ({ label, title, style: options.style, run: () => propose(title, line, options) });

// A preview changes nothing, so it needs no confirmation. It is read afresh for each decision.
export async function decide(claim, flag = "") {
  const line = `preview ${claim}${flag}`;
  const answer = await send(line);
  if (!answer.is_done) return showAnswer(line, answer);
  await propose(`What upholding ${claim} would do`, `uphold ${claim}${flag}`, { preview: answer.text });
}

function send(line) {
  return post("command", { line }).catch((error) => ({ is_done: false, text: `Not confirmed: ${error.message}` }));
}

function makeField({ label, choices, required = false }) {
  const input = Object.assign(make(choices ? "select" : "input"), { required });
  input.append(...(choices ?? []).map(([value, text]) => new Option(text, value)));
  make("label", label).append(input);
  return input;
}

function showPreview(text) {
  $("preview").parentNode.hidden = !text;
  if (!text) return;
  const [, ...rows] = text.split("\n").map((line) => line.split(/ {2,}/));
  const marked = rows.map((row) => row.map((cell, at) => (at === 6 && cell !== "stands" ? { text: cell, style: "warn" } : cell)));
  table($("preview"), [">Trade", "Contract", ">Volume", ">Price", ">Reference", ">Limit", "Would be", "~Why"], marked, "No trade is left to correct.");
}

function showAnswer(line, { is_done, text }) {
  $("answer").replaceChildren(make("span", `> ${line}\n`, "dim"), make("span", text, is_done ? "" : "bad"));
  $("answer").hidden = false;
}
