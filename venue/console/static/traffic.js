// The FIX messages as the front door saw them, newest first.

import { get } from "./api.js";
import { $, table, update } from "./dom.js";
import { showHistory, showMessage } from "./inspect.js";
import { chosen } from "./market.js";

const MOST_MESSAGES = 150;
const MOST_FIELDS_IN_A_LINE = 24;
const REREAD_MS = 2000;
const ENVELOPE = new Set([8, 9, 10, 34, 35, 49, 52, 56, 60]);
// What a reader looks for first, in this order.
const LEADING = [150, 297, 58, 54, 38, 55, 44, 32, 31, 132, 133];
const CLOCK = new Intl.DateTimeFormat("en-GB", { timeZone: "Europe/Madrid", hour: "2-digit", minute: "2-digit", second: "2-digit", fractionalSecondDigits: 3 });

// Follows the messages that match a filter.
export class Feed {
  messages = [];
  #query = "";
  #changedAt = 0;

  async read(filter) {
    const query = new URLSearchParams({ ...filter, limit: MOST_MESSAGES }).toString();
    // After a silence it reads all again, since a reset or a restart of the door may have changed the past.
    const isAfresh = query !== this.#query || Date.now() - this.#changedAt > REREAD_MS;
    // An order's messages are tied together by the earlier ones, so they are only ever read whole.
    if (filter.order && !isAfresh) return;
    const news = await get(`traffic?${query}&after=${isAfresh ? 0 : this.messages.at(-1)?.number ?? 0}`);
    this.messages = [...(isAfresh ? [] : this.messages), ...news].slice(-MOST_MESSAGES);
    if (isAfresh || news.length) [this.#query, this.#changedAt] = [query, Date.now()];
  }
}

function summary({ fields, message }) {
  const rank = ({ tag }) => (LEADING.includes(tag) ? LEADING.indexOf(tag) : LEADING.length);
  const body = fields.filter(({ tag }) => !ENVELOPE.has(tag)).slice(0, MOST_FIELDS_IN_A_LINE).sort((one, other) => rank(one) - rank(other));
  return fields.length ? body.map(({ tag, name, value, meaning }) => `${name || tag}=${meaning || value.slice(0, 120).replace(/\s+/g, " ")}`).join("  ") : message;
}

function inspect(one) {
  const value = (wanted) => one.fields.find(({ tag, value }) => tag === wanted && value !== "NONE")?.value;
  const order = value(37) ?? value(11) ?? value(117);
  showMessage(one, [
    order && { label: "Follow this order", run: () => follow(one.connection, order) },
    order && "8DFG9".includes(one.type) && { label: "History", run: () => showHistory(order) },
  ].filter(Boolean));
}

// `isOneMember` leaves out the name, to make room for the fields.
export function showMessages(node, messages, whenEmpty, isOneMember = false) {
  update(node.parentNode, messages.map(({ number, note }) => [number, note]), () => {
    const rows = messages.toReversed().map((one) => ({
      key: `${one.number} ${one.time}`,
      cells: [
        { text: CLOCK.format(new Date(one.time)).slice(0, isOneMember ? 8 : 12), style: "dim" },
        { text: `${isOneMember ? "" : one.connection} ${one.direction === "in" ? "→" : "←"}`, style: one.direction === "in" ? "price" : "dim" },
        [{ label: one.name || one.type || "Not FIX", title: "Show every field", style: "link", run: () => inspect(one) }],
        { text: one.note || summary(one), style: one.note ? "wrap warn" : "clip" },
      ],
    }));
    table(node, ["Time", isOneMember ? "" : "Connection", "Message", "Fields"], rows, whenEmpty);
  });
}

const feed = new Feed();
const filter = () => Object.fromEntries([...new FormData($("traffic-filter"))].map(([name, value]) => [name, value.trim()]));
const pause = (isPaused) => ($("traffic-pause").checked = isPaused);

export function follow(connection, order) {
  const { elements } = $("traffic-filter");
  [elements.connection.value, elements.type.value, elements.order.value] = [connection, "", order];
  pause(false);
  chosen.tab = "traffic";
  $("open-traffic").focus();
}

export async function refreshTraffic() {
  if ($("traffic-pause").checked) return;
  const [, { connections }] = await Promise.all([feed.read(filter()), get("view/connections")]);
  const names = connections.map((one) => one.comp_id);
  update($("traffic-connections"), names, () => $("traffic-connections").replaceChildren(...names.map((name) => new Option(name))));
  if (!$("traffic-pause").checked) showMessages($("traffic"), feed.messages, "No message matches.");
}

$("traffic-filter").onsubmit = (event) => event.preventDefault();
$("traffic-filter").oninput = ({ target }) => target.name && pause(false);
