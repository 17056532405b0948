// Making formulas, code and tables fit a narrow page.

const SMALLEST_MATHS = 0.7;

// This MathJax breaks no lines, so its output is cut into pieces: before a relation, and after a wide space.
function allowBreaks(box) {
  const formula = box.querySelector("mjx-math:not(.frmst-broken)");
  if (!formula) return;
  const pieces = [[]];
  let depth = 0;
  for (const part of formula.children) {
    const sign = part.matches("mjx-mo") ? part.firstElementChild?.className : "";
    depth += /^mjx-c(28|5B|7B)$/.test(sign) - /^mjx-c(29|5D|7D)$/.test(sign); // brackets
    if (!depth && part.matches("mjx-mo[space='4']")) pieces.push([]);
    pieces.at(-1).push(part);
    if (!depth && part.matches("mjx-mstyle") && parseFloat(part.querySelector(":scope > mjx-mspace")?.style.width) >= 1) pieces.push(null, []);
  }
  // Clauses wrap first, and the pieces within a clause only if it is still too wide.
  const clauses = [html("span", { class: "frmst-clause" })];
  for (const piece of pieces) {
    if (piece) clauses.at(-1).append(html("span", {}, piece));
    else clauses.push(html("span", { class: "frmst-clause" }));
  }
  formula.classList.add("frmst-broken");
  formula.replaceChildren(...clauses);
}

// So that a line of Python which wraps does not seem to have lost its indentation.
function hangLines(code) {
  const lines = code.innerHTML.split(/(?<=\n)/).map((markup) => Object.assign(html("span", { class: "frmst-line" }), { innerHTML: markup }));
  for (const line of lines) line.style.setProperty("--indent", line.textContent.match(/^ */)[0].length);
  code.replaceChildren(...lines);
}

function fitToPage() {
  const formulas = [...document.querySelectorAll("div.math")];
  for (const box of formulas) box.style.fontSize = "";
  formulas.filter((box) => box.scrollWidth > box.clientWidth).forEach(allowBreaks);
  const shares = formulas.map((box) => box.clientWidth / box.scrollWidth);
  formulas.forEach((box, i) => shares[i] < 1 && (box.style.fontSize = `${Math.max(SMALLEST_MATHS, 0.97 * shares[i])}em`));
  // What is still too wide scrolls by itself, so the keyboard must be able to reach it.
  for (const box of document.querySelectorAll("div.math, .output.text_html, .pst-scrollable-table-container, article pre")) {
    if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
    else box.removeAttribute("tabindex");
  }
}

function keepFitting() {
  document.querySelectorAll("article .highlight pre").forEach(hangLines);
  let width = null;
  const refit = ([{ contentRect }]) => width !== contentRect.width && ((width = contentRect.width), requestAnimationFrame(fitToPage));
  new ResizeObserver(refit).observe(document.querySelector(".bd-article-container"));
  addEventListener("load", () => window.MathJax?.startup?.promise.then(() => document.fonts.ready).then(fitToPage));
  document.addEventListener("toggle", fitToPage, true);
}
