// The price chart, an auction's curves and the smile. Prices become floats only to be placed on the screen.

import { update } from "./dom.js";

const MARGIN = { left: 12, right: 58, top: 14, bottom: 22 };

function add(svg, tag, attributes, text = "") {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  svg.append(node);
}

const scale = (low, high, from, to) => (value) => from + ((value - low) / (high - low || 1)) * (to - from);
const decimalsOf = (price) => price.split(".")[1]?.length ?? 0;

function roundSteps(low, high, most, decimals) {
  const rough = Math.max((high - low) / most, 10 ** -decimals);
  const step = [1, 2, 5, 10].map((n) => n * 10 ** Math.floor(Math.log10(rough))).find((size) => size >= rough);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, n) => ((first + n) * step).toFixed(decimals));
}

function padded(prices, decimals) {
  const [low, high] = [Math.min(...prices), Math.max(...prices)];
  const room = Math.max((high - low) * 0.08, 10 ** -decimals);
  return [low - room, high + room];
}

function chart(svg, content, isEmpty, whenEmpty, draw) {
  const { width, height } = svg.getBoundingClientRect();
  update(svg, [content, width, height], () => {
    svg.replaceChildren();
    if (isEmpty) return add(svg, "text", { x: width / 2, y: height / 2, "text-anchor": "middle" }, whenEmpty);
    draw({ left: MARGIN.left, right: width - MARGIN.right, top: MARGIN.top, bottom: height - MARGIN.bottom });
  });
}

function rule(svg, box, y, text, line = "grid", label = "") {
  add(svg, "line", { x1: box.left, x2: box.right, y1: y, y2: y, class: line });
  add(svg, "text", { x: box.right + 8, y: y + 3, class: label }, text);
}

function steps(svg, box, points, style) {
  const path = points.map(([x, y], at) => (at ? `H${x}V${y}` : `M${x} ${y}`)).join("");
  add(svg, "path", { d: `${path}V${box.bottom}H${points[0][0]}Z`, class: `area ${style}` });
  add(svg, "path", { d: path, class: `curve ${style}` });
}

// Each trade is [time, price, volume].
export function drawPrices(svg, trades) {
  chart(svg, trades, !trades.length, "No trades today", (box) => {
    const last = trades.at(-1)[1];
    const [low, high] = padded(trades.map(([, price]) => +price), decimalsOf(last));
    const barRoom = (box.bottom - box.top) / 7;
    const x = scale(0, trades.length, box.left, box.right);
    const y = scale(low, high, box.bottom - barRoom, box.top);
    const bar = scale(0, Math.max(...trades.map(([, , volume]) => volume)), box.bottom, box.bottom - barRoom);
    for (const price of roundSteps(low, high, (box.bottom - box.top) / 40, decimalsOf(last))) {
      rule(svg, box, y(price), Math.abs(y(price) - y(last)) > 11 ? price : "");
    }
    let labelledTo = 0;
    trades.forEach(([time, , volume], at) => {
      add(svg, "line", { x1: x(at + 0.5), x2: x(at + 0.5), y1: box.bottom, y2: bar(volume), class: "bar" });
      if (x(at) < labelledTo) return;
      add(svg, "text", { x: x(at), y: box.bottom + 14 }, time);
      labelledTo = x(at) + 100;
    });
    steps(svg, box, [...trades.map(([, price], at) => [x(at), y(price)]), [box.right, y(last)]], "price");
    rule(svg, box, y(last), last, "mark price", "label price");
  });
}

// Each curve is [price, total volume], from its best price outwards.
export function drawCurves(svg, { demand, supply, indicative }) {
  const points = [...demand, ...supply];
  chart(svg, [demand, supply, indicative], !points.length, "No orders yet", (box) => {
    const decimals = decimalsOf(points[0][0]);
    const [low, high] = padded(points.map(([price]) => +price), decimals);
    const most = Math.max(...points.map(([, volume]) => volume));
    const x = scale(low, high, box.left, box.right);
    const y = scale(0, most * 1.15, box.bottom, box.top);
    for (const volume of roundSteps(0, most * 1.15, 4, 0)) rule(svg, box, y(volume), volume);
    for (const price of roundSteps(low, high, (box.right - box.left) / 60, decimals)) {
      add(svg, "text", { x: x(price), y: box.bottom + 14, "text-anchor": "middle" }, price);
    }
    const sides = [[demand, "Demand", "bid", box.left, "start"], [supply, "Supply", "offer", box.right, "end"]];
    for (const [curve, name, style, edge, anchor] of sides.filter(([curve]) => curve.length)) {
      const corners = curve.map(([price, volume]) => [x(price), y(volume)]);
      steps(svg, box, [[corners[0][0], box.bottom], ...corners, [edge, corners.at(-1)[1]]], style);
      add(svg, "text", { x: edge, y: corners.at(-1)[1] - 7, "text-anchor": anchor, class: `label ${style}` }, name);
    }
    if (indicative) {
      const at = x(indicative[0]);
      add(svg, "line", { x1: at, x2: at, y1: box.top, y2: box.bottom, class: "mark warn" });
      add(svg, "text", { x: at, y: box.top - 2, "text-anchor": "middle", class: "label warn" }, indicative[0]);
    }
  });
}

// Each point is [strike, volatility in percent], in the order of the strikes.
export function drawSmile(svg, points, forward) {
  chart(svg, [points, forward], !points.length, "No volatilities", (box) => {
    const decimals = decimalsOf(points[0][0]);
    const [[left, right], [low, high]] = [padded(points.map(([strike]) => +strike), decimals), padded(points.map(([, volatility]) => +volatility), 0)];
    const x = scale(left, right, box.left, box.right);
    const y = scale(low, high, box.bottom, box.top);
    for (const volatility of roundSteps(low, high, (box.bottom - box.top) / 30, 0)) rule(svg, box, y(volatility), `${volatility}%`);
    for (const strike of roundSteps(left, right, (box.right - box.left) / 45, decimals)) {
      add(svg, "text", { x: x(strike), y: box.bottom + 14, "text-anchor": "middle" }, strike);
    }
    add(svg, "polyline", { points: points.map(([strike, volatility]) => `${x(strike)},${y(volatility)}`).join(" "), class: "curve price" });
    for (const [strike, volatility] of points) add(svg, "circle", { cx: x(strike), cy: y(volatility), r: 2, class: "dot price" });
    if (+forward > left && +forward < right) {
      add(svg, "line", { x1: x(forward), x2: x(forward), y1: box.top, y2: box.bottom, class: "mark warn" });
      add(svg, "text", { x: x(forward), y: box.top - 2, "text-anchor": "middle", class: "label warn" }, `Forward ${forward}`);
    }
  });
}
