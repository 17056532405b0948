// A reader's answers, kept in this browser under the chapter's address.

const MEMORY_KEY = `frmst-lab ${location.pathname.replace(/\.html$/, "")}`;

function remembered() {
  try {
    return JSON.parse(localStorage.getItem(MEMORY_KEY)) ?? {};
  } catch {
    return {};
  }
}

function remember(name, value) {
  try {
    localStorage.setItem(MEMORY_KEY, JSON.stringify({ ...remembered(), [name]: value }));
  } catch {
    // Storage is full or forbidden. The page works without it.
  }
  offerToForget();
}

function offerToForget() {
  if (!Object.keys(remembered()).length || !document.querySelector(".frmst-welcome") || document.querySelector(".frmst-forget")) return;
  const forget = () => {
    if (!confirm("Forget your answers, guesses and maps in this chapter?")) return;
    localStorage.removeItem(MEMORY_KEY);
    location.reload();
  };
  const note = html("span", {}, "Your answers are kept in this browser, and sent nowhere.");
  document.querySelector("article").append(html("div", { class: "frmst-widget frmst-forget" }, note, button("Forget my answers", forget)));
}
