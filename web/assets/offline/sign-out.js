// @ts-check
// Signing out, with or without a network.
import { transact } from "./database.js";
import { confirmed, list, paragraph } from "./dom.js";
import { forget, markSignedOut } from "./holder.js";
import { isUnsent, workOf } from "./work.js";

const lastTry = 3000;

/** @param {string} person */
function unsentNumbers(person) {
  return transact(async (tx) => {
    const pages = (await tx.all("pages")).map((page) => page.subject).filter((subject) => subject.person === person);
    return [...new Set([...(await workOf(tx, person)).filter(isUnsent), ...pages].map(({ number }) => number))];
  }, "readonly");
}

/**
 * Sends what it can, warns of the rest, and then removes the copies.
 * @param {string} person
 * @param {import("./outbox.js").Outbox | undefined} outbox
 * @returns {Promise<boolean>} false if they chose to stay
 */
export async function signOut(person, outbox) {
  if ((await unsentNumbers(person)).length) await Promise.race([outbox?.send(), new Promise((resolve) => setTimeout(resolve, lastTry))]);
  const numbers = await unsentNumbers(person);
  const warning = [
    list(numbers.map((number) => "Incident " + number)),
    paragraph("It stays on this device, hidden from other people. It will not be sent until you sign in on this device again."),
  ];
  if (numbers.length && !(await confirmed("You have work that is not yet sent", warning, "Sign out anyway", "Stay signed in"))) return false;
  markSignedOut();
  await transact(forget);
  return true;
}

/** Takes out of the tab's own storage whatever the last person typed. */
export function clearTab() {
  try {
    sessionStorage.clear();
  } catch {
    // Storage that is turned off holds nothing.
  }
}
