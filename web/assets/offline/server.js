// @ts-check
// Asks the server, and says which of the ways of not being answered it was.

const patience = 15_000;

/** The server did not answer, or answered that nobody is signed in. Either way nothing is given up. */
export class Unanswered extends Error {
  /** @param {"away" | "signed-out"} link */
  constructor(link) {
    super(link);
    this.link = link;
  }
}

/**
 * @param {string} address
 * @param {Record<string, string>} [headers]
 * @param {string} [body] JSON to post
 * @returns {Promise<{status: number, tag: string, json: unknown}>}
 */
export async function ask(address, headers = {}, body = undefined) {
  let status = 0;
  try {
    const response = await fetch(address, {
      method: body ? "POST" : "GET", body, cache: "no-store", redirect: "error", signal: AbortSignal.timeout(patience),
      headers: { Accept: "application/json", ...(body && { "Content-Type": "application/json" }), ...headers },
    });
    status = response.status;
    // What a proxy or a network's own sign-in page sends is not JSON, and so counts as no answer.
    return { status, tag: response.headers.get("ETag") ?? "", json: status === 304 ? null : await response.json() };
  } catch {
    throw new Unanswered(status === 401 ? "signed-out" : "away");
  }
}
