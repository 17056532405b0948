// Asking Python's tabu search to carry on from the student's tree, and showing its moves.

const KERNEL_WAIT_MS = 2000;
const NO_PYTHON = "The search runs in Python, which this page does not have. Open the notebook in Jupyter to use it. Everything else works here.";
const NO_KERNEL = "The search needs Python, and the kernel is not answering: it is busy or shut down. Wait, or run this cell again. Everything else works without it.";

function replayView(app, kernel) {
  const notice = html("p", { class: "notice", role: "alert" });
  let [run, position, timer, silence, askedAbout] = [null, 0, null, null, null];
  const last = () => run.frames.length - 1;
  const byHand = (place) => () => go(place(), false);
  const start = button(`Let the search carry on from here${kernel?.search ? "" : " (needs Python)"}`, ask, { class: "primary" });
  const back = button("‹", byHand(() => position - 1), { "aria-label": "Previous move" });
  const next = button("›", byHand(() => position + 1), { "aria-label": "Next move" });
  const end = button("»", byHand(last), { "aria-label": "Last move" });
  const keep = button("Keep this tree", () => app.choose(app.edges));
  const controls = html("div", { class: "row" }, back, next, end, keep, button("Back to mine", () => (close(), app.redraw())));
  const replay = { box: html("div", { class: "search" }, start, controls, notice), frame: null, update, close, caption };

  function ask() {
    if (!kernel?.search) return void (notice.textContent = NO_PYTHON);
    const asked = (askedAbout = app.play);
    clearTimeout(silence);
    silence = setTimeout(() => (notice.textContent = NO_KERNEL), KERNEL_WAIT_MS);
    kernel.search(asked, async (reply, buffer) => {
      const found = buffer && (await unpack(buffer));
      if (asked !== askedAbout) return; // the student has moved on
      clearTimeout(silence);
      notice.textContent = reply.error ?? (found ? "" : "Searching…");
      if (!found) return;
      run = found;
      go(Math.min(1, last()), !matchMedia("(prefers-reduced-motion: reduce)").matches);
    });
  }

  function go(place, playOn) {
    clearTimeout(timer);
    position = clamp(place, 0, last());
    replay.frame = run.frames[position];
    // A long run plays faster.
    if (playOn && position < last()) timer = setTimeout(() => go(position + 1, true), clamp(20_000 / last(), 250, 1800));
    app.redraw();
  }

  function close() {
    clearTimeout(timer);
    clearTimeout(silence);
    [run, replay.frame, askedAbout, notice.textContent] = [null, null, null, ""];
  }

  function caption() {
    if (!last()) return [run.ending, ""];
    return [position ? `Move ${position} of ${last()}.` : "", `${replay.frame.text} ${position === last() ? run.ending : ""}`];
  }

  function update() {
    [start.hidden, controls.hidden] = [run !== null, run === null];
    start.disabled = keep.disabled = !app.score;
    start.title = app.score ? "" : "Make a tree first";
    back.disabled = position === 0;
    next.disabled = end.disabled = !run || position === last();
  }

  return replay;
}
