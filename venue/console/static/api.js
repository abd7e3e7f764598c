// Requests to the console's server.

const VIEW_WAIT_MS = 5000;
const COMMAND_WAIT_MS = 40000;

export class LoggedOut extends Error {}

async function request(path, options) {
  const response = await fetch(path.startsWith("/") ? path : `/api/${path}`, options);
  if (!response.ok) throw new (response.status === 401 ? LoggedOut : Error)(await response.text());
  return response.json();
}

export const get = (path) => request(path, { signal: AbortSignal.timeout(VIEW_WAIT_MS) });

export const post = (path, body = {}) =>
  request(path, { method: "POST", body: JSON.stringify(body), signal: AbortSignal.timeout(COMMAND_WAIT_MS) });
