// Logs in, then keeps asking for the views that are on the screen.

import { get, LoggedOut, post } from "./api.js";
import { propose } from "./commands.js";
import { showApprovals, showClaims, showConnections, showMembers, showOverview, showRfqs } from "./supervision.js";
import { openDesk, refreshDesk } from "./desk.js";
import { $, button } from "./dom.js";
import { chosen, showChain, showContract, showContracts } from "./market.js";
import { watchPartitions } from "./partitions.js";
import { refreshTraffic } from "./traffic.js";

const REFRESH_MS = 300;
const STALE_MS = 2500;
// Each tab's name, and how it is brought up to date. The blotter follows the ticket, which is always on the screen.
const TABS = {
  chain: ["Option chain", () => refresh("chain", showChain, () => chosen.series)],
  blotter: ["Blotter", () => {}],
  traffic: ["Traffic", refreshTraffic],
  members: ["Members", () => refresh("members", showMembers, () => chosen.member)],
  connections: ["Connections", () => refresh("connections", showConnections)],
  rfqs: ["RFQs", () => refresh("rfqs", showRfqs)],
  approvals: ["Approvals", () => refresh("approvals", showApprovals)],
  claims: ["Claims", () => refresh("claims", showClaims)],
};

let freshAt = Date.now();
let fault = "";

async function refresh(view, show, key = () => "") {
  const asked = key();
  const answer = await get(`view/${view}?key=${encodeURIComponent(asked)}`);
  if (key() === asked) show(answer);
}

function showTab() {
  for (const tab in TABS) {
    $(`tab-${tab}`).hidden = tab !== chosen.tab;
    $(`open-${tab}`).className = tab === chosen.tab ? "chosen" : "";
    $(`open-${tab}`).ariaCurrent = tab === chosen.tab;
  }
}

function showLink() {
  const age_ms = Date.now() - freshAt;
  const isStale = age_ms > STALE_MS;
  document.body.classList.toggle("stale", isStale);
  $("link").textContent = isStale ? `STALE for ${Math.floor(age_ms / 1000)} s${fault && `: ${fault}`}` : "LIVE";
}

async function watch() {
  const session = await get("session");
  $("operator").textContent = `${session.operator} (${session.comp_id})`;
  [$("login").hidden, $("console").hidden] = [true, false];
  if (session.desk) openDesk(session.desk);
  if (session.partition) watchPartitions(session.partition);
  for (;;) {
    try {
      showTab();
      await Promise.all([
        refresh("overview", showOverview),
        refresh("contracts", showContracts),
        chosen.symbol && refresh("contract", showContract, () => chosen.symbol),
        TABS[chosen.tab][1](),
        refreshDesk(),
      ]);
      [freshAt, fault] = [Date.now(), ""];
    } catch (error) {
      if (error instanceof LoggedOut) return location.reload();
      fault = error.name === "Error" ? error.message : "disconnected";
    }
    await new Promise((wake) => setTimeout(wake, REFRESH_MS));
  }
}

for (const [tab, [label]] of Object.entries(TABS)) {
  const run = () => ((chosen.tab = tab), showTab());
  document.querySelector("nav").append(Object.assign(button({ label, run }), { id: `open-${tab}`, hidden: tab === "blotter" }));
}
$("series").onchange = () => (chosen.series = $("series").value);
$("answer").onclick = () => ($("answer").hidden = getSelection().isCollapsed);
document.addEventListener("keydown", ({ key }) => key === "Escape" && ($("answer").hidden = true));
$("logout").onclick = () => post("logout").finally(() => location.reload());
$("command").onsubmit = async (event) => {
  event.preventDefault();
  if (await propose("Send this command", $("line").value)) $("line").value = "";
};
$("login").onsubmit = async (event) => {
  event.preventDefault();
  try {
    await post("login", Object.fromEntries(new FormData($("login"))));
    $("login").reset();
    await watch();
  } catch (error) {
    $("login-error").textContent = error.message;
  }
};
setInterval(showLink, REFRESH_MS);
watch().catch(() => (($("login").hidden = false), $("login").elements.comp_id.focus()));
