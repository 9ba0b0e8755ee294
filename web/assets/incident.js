// @ts-check
// Makes an incident's pages quicker. Every journey also works without it, and it knows no rule:
// it sends each answer to the server, and shows the page that comes back.
import { startAutosave } from "./form/autosave.js";
import { focusOn } from "./form/page.js";
import { startTypeahead } from "./form/typeahead.js";

document.documentElement.classList.add("scripted");

const form = document.querySelector("form[data-autosave]");
if (form instanceof HTMLFormElement) {
  startTypeahead(form);
  startAutosave(form);
}

function followFragment() {
  const target = document.getElementById(location.hash.slice(1));
  if (target?.id.startsWith("q-") && !document.querySelector(".error-summary:focus")) focusOn(target);
}
followFragment();
document.addEventListener("click", (event) => {
  const link = event.target instanceof Element ? event.target.closest("a[href^='#q-']") : null;
  const target = link && document.getElementById(link.getAttribute("href")?.slice(1) ?? "");
  if (target) {
    event.preventDefault();
    focusOn(target);
  }
});

document.getElementById("print")?.addEventListener("click", () => print());
