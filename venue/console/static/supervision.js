// The totals, the alerts, the members, and what waits for the supervisor.

import { action, decide } from "./commands.js";
import { $, count, figures, table } from "./dom.js";
import { chosen, PHASES } from "./market.js";

const GRAVE = /^(Killed|SuspectTrade|HftFilter|DeltaProtection|Iftl|ErroneousTrades|CutOff)/i;
const ROUTINE = /^(ConsoleLogin|FrontDoor|Reinstated)/;

export function showOverview(view) {
  $("time").textContent = `${view.time} Madrid${view.is_manual ? " (manual)" : ""}`;
  figures($("totals"), [
    ...Object.entries(PHASES).filter(([phase]) => view.phases[phase]).map(([phase, names]) => [names[1], count(view.phases[phase]), phase]),
    ...(view.fast_markets.length ? [["Fast Market", view.fast_markets.join(" "), "warn"]] : []),
    ["Live orders", count(view.live_orders)], ["Trades", count(view.trades)], ["Online", count(view.online)],
  ]);
  for (const [tab, waiting] of Object.entries(view.waiting)) {
    if (waiting) $(`open-${tab}`).dataset.count = waiting;
    else delete $(`open-${tab}`).dataset.count;
  }
  const rows = view.alerts.map(([, time, alert]) => {
    const [, code = "", text] = alert.match(/^(?:(\w+): )?(.*)$/s);
    return [{ text: time, style: "dim" }, { text: code, style: GRAVE.test(code) ? "bad" : ROUTINE.test(code) ? "dim" : "warn" }, text];
  });
  table($("alerts"), ["Time", "Kind", "~Alert"], rows, "Nothing to report.");
}

export function showMembers({ member, traders, limits, exposures }) {
  const rows = traders.map((trader) => ({
    style: trader.member === member ? "chosen" : "",
    cells: [
      [{ label: trader.name, style: "link", run: () => (chosen.member = trader.member) }],
      trader.clearer,
      count(trader.orders),
      { text: trader.stops.join("; ") || "Active", style: trader.stops.length ? "bad" : "dim" },
      switchesFor(trader),
    ],
  }));
  table($("members"), ["Trader", "Clearer", ">Orders", "~State", ">"], rows, "There are no traders.");
  table($("exposures"), ["Position limit (IFTL)", ">Limit", ">Long", ">Short"], exposures);
  const limitRows = limits.map(([trader, product, price, volume, whose, notional, hft]) => [trader, product, price, count(volume), { text: whose, style: "dim" }, count(notional), hft]);
  table($("limits"), ["Trader", "Product", ">Price", ">Volume", "Whose", ">Notional", ">HFT"], limitRows);
}

function switchesFor({ name, member, is_stopped, is_member_killed }) {
  const [whole, one] = [[member, `Member ${member}, with all its traders`], [name, `Trader ${name} only`]];
  const offer = (label, choices, style) =>
    action(label, `${label}: ${name}`, (who) => `${label.toLowerCase()} ${who.replace("/", " ")}`, { field: { label: "Who", choices }, style });
  if (is_member_killed) return [offer("Reinstate", [whole])];
  return [...(is_stopped ? [offer("Reinstate", [one, whole])] : []), offer("Kill", [whole, one], "danger")];
}

export function showConnections({ connections }) {
  const rows = connections.map((one) => [
    one.comp_id,
    one.is_online ? { text: "Online", style: "phase good" } : { text: "Offline", style: "phase dim" },
    one.role, one.acts_for, one.version, count(one.orders), count(one.subscriptions), one.throttle, one.cancels_on_disconnect ? "Yes" : "",
  ]);
  table($("connections"), ["CompID", "State", "Role", "For", "Version", ">Live orders", ">Subscriptions", ">Throttle /s", "Cancel on disconnect"], rows);
}

export function showRfqs({ rfqs }) {
  table($("rfqs"), ["Request", "State", "Requester", "Side", ">Volume", "Contract", ">Price", ">Responses"], rfqs, "No request for quote is open.");
}

export function showApprovals({ approvals }) {
  const rows = approvals.map(([id, state, what]) => [id, state, what, [
    action("Approve", `Approve ${id}: ${what}`, `approve ${id}`),
    action("Refuse", `Refuse ${id}: ${what}`, (reason) => `refuse ${id} ${reason}`, { field: { label: "Reason, for the members" }, style: "danger" }),
  ]]);
  table($("approvals"), ["ID", "State", "~What", ">"], rows, "Nothing waits for approval.");
}

export function showClaims({ claims, pending }) {
  const rows = claims.map(([id, ...rest]) => [id, ...rest, [
    { label: "Preview and uphold", title: `Preview ${id}`, run: () => decide(id) },
    { label: "Waive minimum", title: `Preview ${id} with the minimum set aside`, run: () => decide(id, " --waive") },
    action("Set reference", `Set the reference price of ${id}`, (price) => `claim-reference ${id} ${price}`, { field: { label: "Reference price", required: true } }),
    action("Dismiss", `Dismiss ${id} and let its trades stand`, `dismiss ${id}`, { style: "danger" }),
  ]]);
  table($("claims"), ["Claim", ">Order", "Member", "Opened by", ">"], rows, "No claim is open. To open one, click the buyer or the seller of a trade, then Claim as an error.");
  table($("pending"), ["~Choices and reviews"], pending.map((text) => [text]));
}
