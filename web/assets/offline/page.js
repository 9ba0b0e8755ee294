// @ts-check
// Runs on every page that the server makes. It keeps the device ready to work offline, sends what is waiting, and shows it.
import { guardDoubleTaps } from "../form/double-tap.js";
import { isSupported, onChange, transact } from "./database.js";
import { element, notice, paragraph, show } from "./dom.js";
import { admit, handTo, hasSignedOut } from "./holder.js";
import { Outbox } from "./outbox.js";
import { personOfPage } from "./pages.js";
import { clearTab, signOut } from "./sign-out.js";
import { refreshLists, staleNotice } from "./stale.js";
import { reportNotices, unsentNotice } from "./unsent.js";
import { isUnsent, workOf } from "./work.js";

const person = personOfPage();
const banner = element("div", { class: "no-print", id: "unsent", "aria-live": "polite" });
const afterSaving = 1000;

/** @type {Outbox | undefined} */
let outbox;
/** How many of its deliveries the page's lists show. */
let listed = 0;

async function paint() {
  const { holder, work, hasQuestions } = await transact(async (tx) => ({
    holder: (await tx.device()).holder, work: await workOf(tx, person), hasQuestions: Boolean(await tx.questionsTag()),
  }), "readonly");
  // A page that was left open shows nothing once the device is another's.
  const isTheirs = holder?.person.key === person;
  show(banner, ...(isTheirs ? [unsentNotice(work, outbox?.link ?? "unknown"), ...reportNotices(work), staleNotice(outbox?.delivered ?? [])] : []));
  document.documentElement.toggleAttribute("data-offline-ready", isTheirs && holder.hours > 0 && hasQuestions && Boolean(navigator.serviceWorker?.controller));
}

function afterTry() {
  const delivered = outbox?.delivered.length ?? 0;
  if (delivered > listed) refreshLists().then(() => (listed = delivered), () => {});
  return paint();
}

async function start() {
  // A page of failure has no person either, and says nothing of who is there.
  if (person || document.querySelector("input[name=username]")) await handTo(person);
  if (!person) return;
  admit(person);
  document.querySelector("main")?.prepend(banner);
  if (!document.querySelector("meta[name=irs-person][data-records]")) {
    if (!(await transact((tx) => workOf(tx, person), "readonly")).some(isUnsent)) return;
    return show(banner, notice("red", "You have work on this device that is not yet sent", paragraph("Your role no longer lets you send it. It is kept. Ask your administrator.")));
  }
  onChange(paint);
  navigator.serviceWorker?.addEventListener("controllerchange", paint);
  outbox = new Outbox(afterTry);
  if (location.pathname === "/") outbox.keepLooking();
  document.addEventListener("irs:refreshed", () => outbox?.sendIn(afterSaving));
  await Promise.all([paint(), outbox.send()]);
}

guardDoubleTaps();
if (!person && hasSignedOut()) clearTab();
// The other tabs clear theirs when they hear of it.
const signOuts = new BroadcastChannel("irs signed out");
signOuts.onmessage = clearTab;

document.addEventListener("submit", async (event) => {
  const form = event.target;
  if (event.defaultPrevented || !(form instanceof HTMLFormElement) || form.getAttribute("action") !== "/sign-out") return;
  event.preventDefault();
  // A device that cannot store anything has nothing to warn of.
  if (isSupported && !(await signOut(person, outbox).catch(() => true))) return;
  signOuts.postMessage("");
  form.submit();
});

// With storage turned off there is no offline use, and the pages work as they would without this script.
if (isSupported) start().catch(() => {});
