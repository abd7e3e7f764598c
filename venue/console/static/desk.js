// The demo's order ticket and blotter. The server sends each action as a member's FIX message.

import { get, post } from "./api.js";
import { $, make, table, update } from "./dom.js";
import { showHistory } from "./inspect.js";
import { chosen } from "./market.js";
import { Feed, follow, showMessages } from "./traffic.js";

const STEPS = { trade: "Trade", rfq: "RFQ", trip: "Protection" };
const STATES = { live: "price", "part filled": "price", filled: "good", rejected: "bad" };
const feed = new Feed();
let connection = "";

async function act(action, details) {
  const { ok, answer } = await post("/desk", { action, ...details }).catch((error) => ({ answer: error.message }));
  Object.assign($("ticket-answer"), { textContent: answer, title: answer, className: ok ? "good" : "bad" });
  chosen.tab = "blotter";
}

function fromTicket(action, fields, more) {
  if (fields.every((id) => $(id).reportValidity())) act(action, { symbol: chosen.symbol, ...more() });
}

export function openDesk(comp_id) {
  connection = comp_id;
  $("ticket").hidden = $("open-blotter").hidden = false;
  $("ticket-member").textContent = comp_id;
  const quantity = () => ({ quantity: $("ticket-quantity").valueAsNumber });
  const terms = () => ({ ...quantity(), price: $("ticket-price").value.trim(), lasting: $("ticket-lasting").value });
  for (const side of ["buy", "sell"]) {
    $(`ticket-${side}`).onclick = () => fromTicket("enter", ["ticket-quantity", "ticket-price"], () => ({ side, ...terms() }));
  }
  $("ticket-ask").onclick = () => fromTicket("ask", ["ticket-quantity"], quantity);
  $("ticket-protect").onclick = () => fromTicket("protect", ["ticket-limit"], () => ({ limit: $("ticket-limit").valueAsNumber }));
}

function hint({ done, request, trip }) {
  if (trip) return "Tripped: new orders are refused. Press Protect to trade again; a limit of 0 turns it off.";
  if (request) return "Accept the best response in the blotter.";
  if (!done.includes("trade")) return "Press Buy. With no price, it takes the best offer.";
  if (!done.includes("rfq")) return "Press Request quote to ask the members for a price.";
  if (!done.includes("protect")) return "Press Protect to limit what you can trade in a minute.";
  if (!done.includes("trip")) return "Now buy more than the limit.";
  return "Next, choose an option in the chain, or halt a contract.";
}

export async function refreshDesk() {
  if (!connection) return;
  const [blotter] = await Promise.all([get("/desk"), chosen.tab === "blotter" && feed.read({ connection })]);
  // A price is for one contract, and would be a surprise in the next.
  update($("ticket-symbol"), chosen.symbol, () => ([$("ticket-symbol").textContent, $("ticket-price").value] = [chosen.symbol, ""]));
  const steps = Object.entries(STEPS).map(([step, name], at) => (blotter.done.includes(step) ? [`✓ ${name}`, "good"] : [`${at + 1} ${name}`, "dim"]));
  update($("ticket-steps"), steps, () => $("ticket-steps").replaceChildren(...steps.map(([text, style]) => make("span", text, style))));
  update($("ticket-hint"), hint(blotter), () => ($("ticket-hint").textContent = hint(blotter)));
  Object.assign($("trip"), { textContent: blotter.trip, hidden: !blotter.trip });
  showResponses(blotter.request);
  showOrders(blotter.orders);
  showMessages($("desk-traffic"), feed.messages.filter(({ type }) => type !== "0"), "The FIX messages of each action appear here.", true);
}

function showResponses(request) {
  const accept = (id, side, price, label) =>
    price ? [{ label: `${label} at ${price}`, title: `Accept ${id}`, run: () => act("accept", { response: id, side }) }] : "";
  const rows = (request?.responses ?? []).map(({ id, member, bid, offer }) =>
    ({ key: id, cells: [`${request.quantity} ${request.symbol}`, member, accept(id, "sell", bid, "Sell"), accept(id, "buy", offer, "Buy")] }));
  table($("responses"), ["Request for quote", "From", ">Bid", ">Offer"], rows, request ? "Waiting for responses…" : "");
}

function showOrders(orders) {
  const rows = orders.toReversed().flatMap(({ id, client_id, symbol, side, quantity, price, filled, average, state, text }) => {
    const name = id || client_id;
    const cells = [
      [{ label: id || "–", title: `History of order ${name}`, style: "link", run: () => showHistory(name) }],
      { text: `${side} ${quantity} ${symbol}`, style: side === "buy" ? "bid" : "offer" },
      price,
      average && `${filled} at ${+(+average).toFixed(5)}`,
      { text: state, style: STATES[state] ?? "warn" },
      [
        STATES[state] === "price" && { label: "Cancel", title: `Cancel order ${id}`, run: () => act("cancel", { order: id }) },
        { label: "FIX", title: `The messages of order ${name}`, run: () => follow(connection, name) },
      ].filter(Boolean),
    ];
    return [{ key: name, cells }, ...(text ? [{ key: `${name} why`, cells: ["", { text, style: "wrap dim", span: 5 }] }] : [])];
  });
  table($("blotter"), ["Order", "Terms", ">Limit", ">Filled", "State", ">"], rows, "No orders yet. Use the ticket above.");
}
