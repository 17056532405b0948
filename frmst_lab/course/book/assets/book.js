// Bringing a chapter to life. A widget with much data waits until the reader comes near.

const approaching = new IntersectionObserver(
  (entries) => entries.forEach(({ target, isIntersecting }) => isIntersecting && target.querySelector(".frmst-waiting")?.click()),
  { rootMargin: "500px 0px" },
);
const timesSeen = new Map();

function startWidget(host) {
  const { script, styles, packed, src, key } = host.dataset;
  timesSeen.set(key, (timesSeen.get(key) ?? 0) + 1);
  const name = `widget ${key} ${timesSeen.get(key)}`;
  const stage = html("div", { class: "frmst-stage" });
  const waiting = button("Load this widget", start, { class: "frmst-waiting" });
  let started = false;
  stage.append(waiting);
  host.prepend(stage);
  if (packed) start();
  else approaching.observe(host);

  async function start() {
    if (started) return;
    [started, waiting.textContent] = [true, "Loading…"];
    try {
      const [mount, text] = await Promise.all([load(script), packed ?? load(src), loadStyles(styles)]);
      show(mount, await decode(text));
    } catch (error) {
      [started, waiting.textContent] = [false, "This widget did not load. Press to try again."];
      if (error instanceof Error) throw error;
    }
  }

  // There is no kernel to ask, but the browser can keep a guess or a map as one would.
  function show(mount, data) {
    const earlier = remembered()[name];
    const kernel = { keep: (play) => remember(name, { play }), remember: (guess) => (remember(name, { guess }), uncover(host)) };
    const hadFocus = document.activeElement === waiting;
    const view = mount(stage, { ...data, play: earlier?.play ?? data.play, keptByPage: true }, kernel);
    waiting.remove();
    if (hadFocus) view.root.focus({ preventScroll: true });
    for (const notice of stage.querySelectorAll(".notice")) {
      const offerNotebook = () => host.classList.toggle("frmst-wants-python", notice.textContent.includes("Python"));
      new MutationObserver(offerNotebook).observe(notice, { childList: true });
    }
    if (earlier?.guess === undefined) return;
    view.reveal(earlier.guess);
    uncover(host);
  }
}

function uncover(card) {
  const { then } = card.parentElement.dataset;
  if (!then) return;
  const box = html("div", { class: "frmst-then" });
  box.innerHTML = then; // written, and escaped, by exhibits.py
  card.after(box);
  startAll(box);
}

function startAll(within) {
  within.querySelectorAll(".frmst-live").forEach(startWidget);
  within.querySelectorAll(".frmst-explorer").forEach(startExplorer);
  within.querySelectorAll(".frmst-exercise").forEach(startExercise);
}

// From disk, a browser shows a notebook's JSON instead of saving it, so a script brings the text.
async function saveFromDisk(event) {
  const link = event.target.closest(".frmst-python a[download]");
  if (!link) return;
  event.preventDefault();
  const file = new Blob([await load(`${link.href}.js`)], { type: "application/x-ipynb+json" });
  html("a", { href: URL.createObjectURL(file), download: decodeURIComponent(link.href.split("/").at(-1)) }).click();
}

// Typesetting will leave a link that is all maths with no text for a screen reader.
function nameMathsLinks() {
  for (const link of document.querySelectorAll("a:has(.math)")) link.setAttribute("aria-label", link.textContent.replace(/\\[()]/g, ""));
}

// Paper is white, whatever the screen is.
function printInLight() {
  const { dataset } = document.documentElement;
  let onScreen = null;
  function follow(printing) {
    if (printing) [onScreen, dataset.theme] = [onScreen ?? dataset.theme, "light"];
    else if (onScreen) [onScreen, dataset.theme] = [null, onScreen];
  }
  addEventListener("beforeprint", () => follow(true));
  addEventListener("afterprint", () => follow(false));
}

printInLight();
if (location.protocol === "file:") document.addEventListener("click", saveFromDisk);
nameMathsLinks();
startAll(document);
offerToForget();
keepFitting();
