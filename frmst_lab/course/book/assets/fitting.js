// Making formulas and tables fit a narrow page.

const SMALLEST_MATHS = 0.7;

// What is still too wide scrolls by itself, so the keyboard must be able to reach it.
function fitToPage() {
  const formulas = [...document.querySelectorAll("div.math")];
  for (const box of formulas) box.style.fontSize = "";
  const shares = formulas.map((box) => box.clientWidth / box.scrollWidth);
  formulas.forEach((box, i) => shares[i] < 1 && (box.style.fontSize = `${Math.max(SMALLEST_MATHS, 0.97 * shares[i])}em`));
  for (const box of document.querySelectorAll("div.math, .output.text_html, .pst-scrollable-table-container, article pre")) {
    if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
    else box.removeAttribute("tabindex");
  }
}

function keepFitting() {
  let width = null;
  const refit = ([{ contentRect }]) => width !== contentRect.width && ((width = contentRect.width), requestAnimationFrame(fitToPage));
  new ResizeObserver(refit).observe(document.querySelector("article"));
  addEventListener("load", () => window.MathJax?.startup?.promise.then(() => document.fonts.ready).then(fitToPage));
  document.addEventListener("toggle", fitToPage, true);
}
