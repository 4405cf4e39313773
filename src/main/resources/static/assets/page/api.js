import { askForKey, savedKey } from "./key.js";

/** A refusal by the service, or a fault that the page found first. Each fault is as in `errors`. */
export class Problem extends Error {
  constructor(detail, faults = []) {
    super(detail);
    this.faults = faults.length > 0 ? faults : [{ pointer: "", message: detail }];
  }

  static at(pointer, message) {
    return new Problem(message, [{ pointer, message }]);
  }
}

export class Unreachable extends Problem {}

/** The reply, if it is a success. A missing or wrong key is asked for, and the call repeated. */
export async function send(path, options = {}) {
  for (;;) {
    const key = savedKey();
    const headers = { ...options.headers, ...(key && { Authorization: `Bearer ${key}` }) };
    const reply = await fetch(`v1/${path}`, { ...options, headers }).catch(() => {
      options.signal?.throwIfAborted();
      throw new Unreachable("The service cannot be reached. Is it still running?");
    });
    if (reply.ok) {
      return reply;
    }
    if (reply.status !== 401) {
      const { detail, errors } = await reply.json().catch(() => ({}));
      const Kind = reply.status === 429 || reply.status > 500 ? Unreachable : Problem;
      throw new Kind(detail ?? `The service answered with status ${reply.status}.`, errors);
    }
    if (key === savedKey() && !(await askForKey())) {
      throw new Problem("This service needs a key. Reload the page to enter one.");
    }
  }
}

export const get = async (path, signal) => parseJson(await (await send(path, { signal })).text());

export async function post(path, body, signal) {
  const headers = { "Content-Type": "application/json" };
  return (await send(path, { method: "POST", headers, body: JSON.stringify(body), signal })).json();
}

/** Keeps the digits of an integer that a double would round, such as a long seed. */
export function parseJson(text) {
  return JSON.parse(text, (key, value, context) =>
    (typeof value === "number" && !Number.isSafeInteger(value) && /^-?\d+$/.test(context?.source)
      ? JSON.rawJSON(context.source)
      : value));
}
