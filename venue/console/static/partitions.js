// The strip of a split market's partitions. Choosing one loads the page afresh, so nothing of another is left on it.

import { getHere, partition } from "./api.js";
import { $, count, make } from "./dom.js";

const REFRESH_MS = 500;
const STATES = { up: ["Up", "good"], cut_off: ["Cut off", "warn"], unreachable: ["Unreachable", "bad"] };

export let shown = "";

function chip(one) {
  const [state, style] = STATES[one.state];
  const figures = one.state === "unreachable" ? "" : `Orders ${count(one.live_orders) || 0} · Trades ${count(one.trades) || 0} · Online ${one.online}`;
  const news = one.trouble || one.latest_alert;
  return [
    make("b", one.name), make("span", state, `phase ${style}`), make("span", figures),
    make("span", one.waiting ? `${one.waiting} waiting` : "", "warn"), make("span", news, `news ${one.trouble ? style : "dim"}`),
  ];
}

// A link is kept for as long as its partition is there, and so is the focus.
function show(partitions) {
  const strip = $("partitions");
  for (const link of [...strip.children]) if (!partitions.some(({ name }) => link.id === `partition-${name}`)) link.remove();
  for (const one of partitions) {
    const link = $(`partition-${one.name}`) ?? strip.appendChild(Object.assign(make("a"), { id: `partition-${one.name}`, href: `/?partition=${encodeURIComponent(one.name)}` }));
    chip(one).forEach((part, at) => (link.children[at] ? Object.assign(link.children[at], { textContent: part.textContent, className: part.className }) : link.append(part)));
    link.title = [one.underlyings.join(" "), one.trouble, one.latest_alert].filter(Boolean).join("\n");
    link.ariaCurrent = one.name === shown ? "page" : null;
  }
}

// It has a loop of its own, so that it stays live while the partition on the screen does not answer.
export async function watchPartitions(here) {
  shown = partition || here;
  document.title = `${shown} · ${document.title}`;
  $("partitions").hidden = false;
  for (;;) {
    const partitions = await getHere("partitions").catch(() => null);
    $("partitions").classList.toggle("old", !partitions);
    if (partitions) show(partitions);
    await new Promise((wake) => setTimeout(wake, REFRESH_MS));
  }
}
