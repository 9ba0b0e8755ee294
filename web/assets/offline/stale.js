// @ts-check
// The server made this page before it had the work that has just been sent.
import { morph } from "../form/morph.js";
import { link, notice, paragraph } from "./dom.js";
import { addressOf } from "./work.js";

const lists = ["/", "/incidents"];

/** Brings a page of lists up to date where it stands. What the person has typed in it stays. */
export async function refreshLists() {
  if (!lists.includes(location.pathname)) return;
  const response = await fetch(location.href, { redirect: "error" });
  const newer = new DOMParser().parseFromString(await response.text(), "text/html").querySelector("main > .page");
  const current = document.querySelector("main > .page");
  if (response.ok && current && newer) morph(current, newer, (element) => element.matches("form"));
}

/**
 * An incident's own page may be in use, so it only says that it is out of date.
 * @param {{service: string, number: string}[]} delivered
 */
export function staleNotice(delivered) {
  const here = (location.pathname + "/").toUpperCase();
  return delivered.some((incident) => here.startsWith((addressOf(incident) + "/").toUpperCase())) &&
    notice("blue", "", paragraph("This page does not yet show what has just been sent. ", link(location.pathname + location.search, "Bring it up to date")));
}
