// The list of contracts, the chosen contract, and the option chain.

import { drawCurves, drawPrices, drawSmile } from "./charts.js";
import { action, propose } from "./commands.js";
import { $, button, centre, count, figures, table, update } from "./dom.js";
import { showHistory } from "./inspect.js";

export const chosen = { symbol: "", series: "", member: "", tab: "chain" };

// Short and long names.
export const PHASES = {
  continuous: ["Open", "Continuous"],
  opening_auction: ["Auction", "Opening auction"],
  volatility_auction: ["Auction", "Volatility auction"],
  resumption_auction: ["Auction", "Resumption auction"],
  halted: ["Halted", "Halted"],
  closed: ["Closed", "Closed"],
};
const AGGRESSORS = { 1: "bid", "-1": "offer" };

const choose = (symbol, label = symbol, style = "") => [{ label, title: symbol, style: `link ${style}`, run: () => (chosen.symbol = symbol) }];
const change = (text) => ({ text: text > 0 ? `+${text}` : text, style: text > 0 ? "bid" : text < 0 ? "offer" : "dim" });

export function showContracts({ contracts }) {
  chosen.symbol ||= contracts[0]?.symbol ?? "";
  const wanted = $("filter").value.trim().toLowerCase();
  const isActive = (one) => Boolean(one.volume || one.bid || one.offer);
  contracts.sort((one, other) => isActive(other) - isActive(one) || other.is_first - one.is_first);
  const rows = contracts.filter((one) => `${one.symbol} ${PHASES[one.phase]}`.toLowerCase().includes(wanted)).map((one) => ({
    key: one.symbol,
    style: one.symbol === chosen.symbol ? "chosen" : "",
    cells: [
      choose(one.symbol),
      { text: PHASES[one.phase][0], style: one.phase === "continuous" ? "dim" : `phase ${one.phase}` },
      { text: one.bid, style: "bid" },
      { text: one.offer, style: "offer" },
      one.last,
      count(one.volume),
    ],
  }));
  table($("contracts"), ["Symbol", "Phase", ">Bid", ">Offer", ">Last", ">Vol"], rows, "No contract matches.");
}

export function showContract(one) {
  if (one.error) return void (chosen.symbol = "");
  $("symbol").textContent = one.symbol;
  $("name").textContent = one.name;
  Object.assign($("phase"), { textContent: PHASES[one.phase][1], className: `phase ${one.phase}` });
  const moved = change(one.change);
  figures($("statistics"), [
    ["Last", one.last], ["Change", moved.text, moved.style], ["Open", one.open], ["High", one.high], ["Low", one.low],
    ["Previous close", one.close], ["Volume", count(one.volume)], ["Open interest", count(one.open_interest)],
  ]);
  const actions = actionsFor(one);
  update($("actions"), actions, () => {
    const hadFocus = $("actions").contains(document.activeElement);
    $("actions").replaceChildren(...actions.map(button));
    if (hadFocus) $("actions").lastChild.focus();
  });
  showLadder(one);
  showTrades(one.trades);
  showAuction(one.auction);
  drawPrices($("prices"), one.chart);
}

const quoted = (word) => (/^[\w.-]+$/.test(word) ? word : `"${word.replace(/["\\]/g, "\\$&")}"`);

function actionsFor({ symbol, product, underlying, phase, auction, is_fast }) {
  const choices = [[symbol, `Contract ${symbol}`], [product, `Product ${product}`], [underlying, `Everything on ${underlying}`], ["all", "The whole market"]];
  const scoped = (label, verb, style) => action(label, `${label}: ${symbol}`, (scope) => `${verb} ${quoted(scope)}`, { field: { label: "Scope", choices }, style });
  const turn = is_fast ? "off" : "on";
  return [
    auction && scoped("End auction", "auction end", "primary"),
    phase === "continuous" && scoped("Start auction", "auction start"),
    action(`Fast Market ${turn}`, `Turn Fast Market ${turn} for ${underlying}`, `fast-market ${underlying} ${turn}`),
    phase === "halted" ? scoped("Resume", "resume", "primary") : scoped("Halt", "halt", "danger"),
  ].filter(Boolean);
}

function showLadder({ symbol, bids, offers }) {
  const most = Math.max(...[...bids, ...offers].map(([, volume]) => volume));
  const [buying, selling] = [bids, offers].map((levels) => new Map(levels.map(([price, ...rest]) => [price, rest])));
  const prices = [...new Set([...buying.keys(), ...selling.keys()])].sort((one, other) => other - one);
  const side = ([volume, orders] = [0, 0], style) => [{ text: count(orders), style: "dim" }, { text: count(volume), style, share: volume / most }];
  const rows = prices.map((price) => [...side(buying.get(price), "bid"), price, ...side(selling.get(price), "offer").reverse()]);
  table($("ladder"), ["Ord", ">Bid", "^Price", "Offer", ">Ord"], rows, "The book is empty.");
  update($("ladder-box"), [symbol, offers.length], () => centre($("ladder-box"), $("ladder").tBodies[0].rows[offers.length]));
}

function showTrades(trades) {
  const party = ([trader, order]) => {
    const title = `Claim order ${order} of ${trader} as an error`;
    const claim = async () => (await propose(title, `claim ${order}`)) && (chosen.tab = "claims");
    const run = () => showHistory(order, trader, [{ label: "Claim as an error", style: "danger", run: claim }]);
    return order ? [{ label: trader, title: `History of order ${order}`, style: "link", run }] : trader;
  };
  const rows = trades.map((trade) => ({
    key: trade.id,
    cells: [
      { text: trade.id, style: "dim" },
      { text: trade.time, style: "dim" },
      { text: trade.price, style: AGGRESSORS[trade.aggressor] },
      count(trade.volume),
      { text: trade.type, style: trade.corrects ? "warn" : "dim" },
      party(trade.buyer),
      party(trade.seller),
    ],
  }));
  table($("trades"), [">No.", "Time", ">Price", ">Vol", "^Type", "Buyer", "Seller"], rows, "No trades today.");
}

function showAuction(auction) {
  $("auction").hidden = !auction;
  if (!auction) return;
  const [price, demand, supply] = auction.indicative ?? [];
  const surplus = demand === supply ? "no surplus" : `${count(Math.abs(demand - supply))} left to ${demand > supply ? "buy" : "sell"}`;
  $("indicative").textContent = price ? `Indicative ${price} · ${count(Math.min(demand, supply))} would trade · ${surplus}` : "The book does not cross";
  $("indicative").className = price ? "warn" : "dim";
  drawCurves($("curves"), auction);
}

export function showChain({ key, series, level, forward, strikes }) {
  chosen.series = key;
  update($("series"), [key, series], () => {
    $("series").replaceChildren(...series.map(([name, day]) => new Option(`${name} · ${day}`, name)));
    $("series").value = key;
  });
  $("level").textContent = level ? `Underlying ${level}` : "";
  const side = (option, isInTheMoney) => {
    if (!option) return Array(7).fill("");
    const cell = (text, style = "") => ({ text, style: `${style} ${isInTheMoney ? "in-the-money" : ""}` });
    return [
      choose(option.symbol, option.symbol, option.phase === "continuous" ? "dim" : `phase ${option.phase}`),
      cell(count(option.volume)), cell(option.last), cell(option.delta, "dim"), cell(option.theoretical),
      cell(option.bid, "bid"), cell(option.offer, "offer"),
    ];
  };
  const rows = strikes.map(({ strike, C, P }) => {
    const [symbol, volume, last, delta, theoretical, bid, offer] = side(P, +strike > +level);
    return [...side(C, +strike < +level), { text: strike, style: "strike" }, bid, offer, theoretical, delta, last, volume, symbol];
  });
  const headings = ["Call", ">Vol", ">Last", ">Delta", ">Theo", ">Bid", ">Offer", "^Strike", ">Bid", ">Offer", ">Theo", ">Delta", ">Last", ">Vol", ">Put"];
  const smile = strikes.map(({ strike, C, P }) => [strike, C?.volatility ?? P?.volatility]).filter(([, volatility]) => volatility);
  drawSmile($("smile"), smile, forward);
  table($("chain"), headings, rows, "No options are listed.");
  update($("chain-box"), key, () => centre($("chain-box"), $("chain").tBodies[0].rows[strikes.findIndex(({ strike }) => +strike >= +level)]));
}
