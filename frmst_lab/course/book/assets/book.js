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
    const view = mount(stage, earlier?.play ? { ...data, play: earlier.play } : data, kernel);
    waiting.remove();
    if (hadFocus) view.root.focus({ preventScroll: true });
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

startAll(document);
offerToForget();
keepFitting();
