// @ts-check
// Refuses a file that is too large before it is sent, which on a phone could take minutes, and says that a file is on its way.

const box = document.getElementById("attach");
const form = box?.querySelector("form");
const status = box?.querySelector("[role=status]");

/**
 * Returns why the chosen files cannot be sent, or "".
 * @param {HTMLElement} within
 */
function problemIn(within) {
  const files = [...within.querySelectorAll("input")].flatMap((input) => [...(input.files ?? [])]);
  const [most, mostAtOnce] = [Number(within.dataset.mostBytes), Number(within.dataset.mostAtOnce)];
  const large = files.find((file) => file.size > most);
  if (large) return `${large.name} is larger than ${most >> 20} MB. Choose a smaller file`;
  if (files.reduce((sum, file) => sum + file.size, 0) > mostAtOnce) return `These files come to more than ${mostAtOnce >> 20} MB. Attach fewer at a time`;
  return "";
}

if (box && form && status) {
  /** @param {string} otherwise what to say if there is no problem */
  const check = (otherwise) => {
    const problem = problemIn(box);
    status.textContent = problem || otherwise;
    status.classList.toggle("error-message", problem !== "");
    return problem === "";
  };
  form.addEventListener("change", () => check(""));
  form.addEventListener("submit", (event) => {
    if (!check("Sending. Keep this page open.")) event.preventDefault();
  });
  addEventListener("pageshow", () => check(""));
}
