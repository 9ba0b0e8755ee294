// @ts-check
// Whose the device is. With no network nobody can be asked for a password, so it is the person who last signed in,
// until they sign out, the sign-in page is shown, another signs in, or the time for copies has passed.
import { transact } from "./database.js";

/** @typedef {import("./database.js").Holder} Holder */

const hour = 3_600_000;
const signedOutCookie = "irs_signed_out=yes";

export function hasSignedOut() {
  return document.cookie.split("; ").includes(signedOutCookie);
}

/** Has the server end the session when it is next asked for anything, whenever that is. */
export function markSignedOut() {
  document.cookie = `${signedOutCookie}; path=/; max-age=31536000; samesite=lax`;
}

/** @param {Holder} holder */
export function endOf(holder) {
  return holder.reachedAt + Math.max(holder.hours, 1) * hour;
}

/** @param {Holder} holder */
export function isCurrent(holder) {
  const clockWentBack = Date.now() < holder.reachedAt - hour;
  return !hasSignedOut() && !clockWentBack && Date.now() < endOf(holder);
}

/**
 * Removes all that came from the server. Unsent work stays.
 * @param {import("./database.js").Transaction} tx
 */
export async function forget(tx) {
  const device = await tx.device();
  tx.put("device", { ...device, holder: null, handovers: device.handovers + 1 });
  tx.clear("copies");
  tx.clear("questions");
}

/**
 * Returns the holder, having first forgotten one whose time is up.
 * @returns {Promise<Holder | null>}
 */
export function currentHolder() {
  return transact(async (tx) => {
    const { holder } = await tx.device();
    if (!holder || isCurrent(holder)) return holder;
    await forget(tx);
    return null;
  });
}

/**
 * Forgets the holder unless it is this person.
 * @param {string} person their key, or "" for nobody
 */
export function handTo(person) {
  return transact(async (tx) => {
    if ((await tx.device()).holder?.person.key !== person) await forget(tx);
  });
}

/**
 * Notes that this tab has shown a person's work. It may go on doing so once their session has ended, though no other tab may.
 * @param {string} person
 */
export function admit(person) {
  sessionStorage.setItem("irs admitted", person);
}

/** @param {Holder} holder */
export function mayShow(holder) {
  return !holder.lapsed || sessionStorage.getItem("irs admitted") === holder.person.key;
}
