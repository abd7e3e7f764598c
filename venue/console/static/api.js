// Requests to the console's server.

const VIEW_WAIT_MS = 5000;
const COMMAND_WAIT_MS = 40000;

// The partition on the screen, if it is not the console's own.
export const partition = new URLSearchParams(location.search).get("partition") ?? "";

export class LoggedOut extends Error {}

async function request(path, options, to) {
  const url = new URL(path.startsWith("/") ? path : `/api/${path}`, location.origin);
  if (to) url.searchParams.set("partition", to);
  const response = await fetch(url, options);
  if (!response.ok) throw new (response.status === 401 ? LoggedOut : Error)(await response.text());
  return response.json();
}

export const get = (path, to = partition) => request(path, { signal: AbortSignal.timeout(VIEW_WAIT_MS) }, to);

export const getHere = (path) => get(path, "");

export const post = (path, body = {}) =>
  request(path, { method: "POST", body: JSON.stringify(body), signal: AbortSignal.timeout(COMMAND_WAIT_MS) }, partition);
