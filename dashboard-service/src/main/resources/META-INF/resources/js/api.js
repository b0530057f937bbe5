/** The routes. Paths are relative, so that the page also works under a proxy's prefix. */

const RETRY_MS = 2000;

/** A refusal, with the server's reason as its message. */
class Refusal extends Error {
  /** @param {number} status @param {{detail?: string, part?: string, questions?: import("./draft.js").Question[]}} problem */
  constructor(status, { detail, part, questions }) {
    // The reason names its file or setting, and the name of a request's part would only puzzle.
    super((part ? detail?.replace(`${part}: `, "") : detail) ?? `the server answered ${status}`);
    this.status = status;
    this.questions = questions;
  }
}

/** @param {string} path @param {RequestInit} [options] */
export async function request(path, options) {
  const response = await fetch(`api/v1/${path}`, options).catch(() => {
    throw new Error("Windrow does not answer; check that it is running, and try again");
  });
  if (!response.ok) throw new Refusal(response.status, await response.json().catch(() => ({})));
  return response;
}

/** @param {string} path @param {RequestInit} [options] @returns {Promise<any>} */
export const json = async (path, options) => (await request(path, options)).json();

/**
 * Follows server-sent events until `signal` aborts, going on from the last one after any break.
 * A hidden tab lets go of its connection, as a browser has only six for a server.
 * @param {string} path
 * @param {AbortSignal} signal
 * @param {(data: any) => void} receive
 * @param {(connected: boolean) => void} report
 */
export function follow(path, signal, receive, report) {
  /** @type {EventSource | undefined} */
  let source;
  let lastId = "";
  let retry = 0;
  const stop = () => {
    source?.close();
    clearTimeout(retry);
  };
  const connect = () => {
    stop();
    if (document.hidden || signal.aborted) return;
    source = new EventSource(
      `api/v1/${path}${lastId && `${path.includes("?") ? "&" : "?"}after=${lastId}`}`,
    );
    source.onopen = () => report(true);
    source.onmessage = (event) => {
      lastId = event.lastEventId;
      receive(JSON.parse(event.data));
    };
    // EventSource gives up for good on a 503, which is what a restarting service answers.
    source.onerror = () => {
      stop();
      report(false);
      retry = setTimeout(connect, RETRY_MS);
    };
  };
  document.addEventListener("visibilitychange", connect, { signal });
  signal.addEventListener("abort", stop);
  connect();
}

/** @typedef {Record<string, {unit: string, factor: number}>} InUs by the stored unit */

/**
 * `refused` is set if the reader has yet to log in.
 * @type {{baseMap?: string, attribution: string, rateUnits: string[], us: InUs, usOfCrop: Record<string, InUs>,
 *   filters: {name: string, label: string, why: string, unit: string}[],
 *   login?: {name: string, role: string, farms: string[]}, refused?: true}}
 */
export const pageSettings = await json("page").catch((error) => {
  if (error.status !== 401 && error.status !== 403) throw error;
  return { refused: true, attribution: "", rateUnits: [], us: {}, usOfCrop: {}, filters: [] };
});

export const mayChange = (pageSettings.login?.role ?? "manager") === "manager";

/** Those whose fields the reader may make; none if any id will do. */
export const farms = pageSettings.login?.farms.includes("all")
  ? []
  : (pageSettings.login?.farms ?? []);
