// The stepper as a whole, and its link to the kernel. Each view keeps its own place in the run.

const PANEL_MAKERS = {
  steps: stepsPanel, progress: progressPanel, why: whyPanel, memory: memoryPanel, meaning: meaningPanel,
  landscape: landscapePanel, turn: turnPanel, fork: forkPanel, printed: printedPanel,
};
// How the shared controls read a run of the library's search. METHOD_LOOK is its counterpart.
const PAPER_LOOK = {
  openAtOnce: 2,
  staying: [],
  panels: {},
  layers: [],
  key: [["tree", "tree"], ["added", "+ added"], ["removed", "− removed"], ["tabu", "tabu"], ["cycle", "cycle"]],
  strides: ["move", "step"],
  jumps: [["best", "new best"], ["aspiration", "aspiration"], ["phase", "phase"]],
  timeline: "The run’s phases, numbered by Step; a triangle marks each new best",
  band: (frame) => ({ kind: `phase-${PHASE_OF_STEP[frame.step]}`, text: String(PHASE_OF_STEP[frame.step]) }),
  stage: (scene, { step }) => ({ kind: `phase-${step}`, name: scene.steps[step][0], text: `Step ${step} · ${scene.steps[step][0]}` }),
  count: (frame) => frame.when,
};
const BESIDE_THE_MAP = 2; // any further panel goes under it
const KERNEL_WAIT_MS = 2000;
const NO_PYTHON = "New forks and slips need Python, which this page does not have. Stepping works as usual.";
const PAPER_NOT_STORED = "This run is too large for the page to hold the paper’s as well. In Python, pass parameters=fl.Parameters.paper().";
const NO_KERNEL = "The kernel is not answering: it is busy or shut down. Forks and slips need it, so wait, or run this cell again. Stepping works without it.";

function mount(host, data, kernel) {
  const { scene } = data;
  const root = html("div", { class: "frmst-widget frmst-stepper", tabindex: 0, role: "group", "aria-label": `Stepper: ${scene.title}` });
  const look = "method" in scene ? METHOD_LOOK : PAPER_LOOK;
  const app = { scene, look, root, runs: data.runs, run: data.runs.at(-1), position: 0, frame: null, go, preview, drawMap, branch, say, whole: data.whole, horizon };
  const reached = new Map(); // for each run, the furthest step that the student has been to
  if (look === METHOD_LOOK) {
    root.classList.add("frmst-debugger");
    app.lighter = linkLighter(app);
  }
  const [panels, open] = [{}, []];
  let [previewed, silence] = [null, null];

  const controls = transport(app);
  const network = networkView(scene, (edge) => open.includes("turn") && panels.turn.pick(edge), look.layers);
  const [stage, sentence] = [html("b", { class: "stage" }), html("span", { class: "sentence", role: "status", "aria-live": "polite" })];
  const [side, notice, branches] = [html("div", { class: "side" }), html("p", { class: "notice", role: "alert" }), html("div", { class: "row branches" })];
  const [variant, banner, caption] = [html("span", { class: "variant" }), html("span", { role: "status" }), html("p", { class: "caption aside" })];
  const paperButton = data.offersPaper && button("Run the paper alone", showPaper);
  const wholeSwitch = html("input", { type: "checkbox", onchange: () => ((app.whole = wholeSwitch.checked), go(app.position)) });
  wholeSwitch.checked = app.whole;
  const about = html("div", { class: "row about" }, variant, paperButton, html("label", {}, wholeSwitch, "Show the whole run"));
  const chips = Object.entries(data.panels).map(([name, title]) => [name, button(title, () => toggle(name), { "aria-pressed": "false" })]);
  const enlarge = iconButton("enlarge", "Full screen", () => (document.fullscreenElement ? document.exitFullscreen() : root.requestFullscreen()));
  const key = html("div", { class: "key" }, look.key.map(([kind, text]) => keyItem(kind, text)), app.lighter?.legend);
  const map = html("div", { class: "map" }, network.box, caption, key);
  root.append(
    about, controls.bar, controls.timeline, html("p", { class: "narration" }, stage, sentence), notice, branches,
    html("div", { class: "main" }, map, side),
    html("div", { class: "row chips", role: "group", "aria-label": "Panels" }, chips.map(([, chip]) => chip), enlarge),
  );
  root.addEventListener("keydown", controls.onKey);

  // The last step of a run that may be drawn or spoken of.
  function horizon(run = app.run) {
    return Math.min(app.whole ? Infinity : reached.get(run) ?? 0, run.frames.length - 1);
  }

  function bannerText() {
    const fork = app.runs[1];
    const isOver = (run) => horizon(run) === run.frames.length - 1;
    if (fork.parted === null) return isOver(fork) ? fork.banner.after : fork.banner.before;
    if (horizon(fork) < fork.parted) return fork.banner.before;
    return [fork.banner.after, ...fork.banner.endings.filter((_, i) => isOver(app.runs[i]))].join(" ");
  }

  function go(position) {
    const hadFocus = root.contains(document.activeElement);
    app.position = clamp(position, 0, app.run.frames.length - 1);
    const frame = (app.frame = app.run.frames[app.position]);
    root.dataset.step = app.position;
    // Two runs are uncovered together, so that they can be compared. Asking for one's end uncovers the other that far.
    for (const run of app.runs) reached.set(run, Math.max(reached.get(run) ?? 0, app.position));
    variant.textContent = app.run.variants?.findLast(([from]) => from <= app.position)[1] ?? `Your method, ${scene.method}`;
    if (app.runs[1]) patch(banner, bannerText());
    const { kind, text } = look.stage(scene, frame);
    [stage.className, stage.textContent] = [`stage ${kind}`, text];
    patch(sentence, frame.text, ...(frame.note ? [html("q", {}, frame.note)] : []));
    controls.update(frame);
    for (const name of open) panels[name].update(frame);
    previewed = null;
    drawMap();
    // A control that has just gone, or been disabled, would take the keyboard with it.
    if (hadFocus && (!root.contains(document.activeElement) || document.activeElement.disabled)) root.focus({ preventScroll: true });
  }

  function preview(move) {
    if (JSON.stringify(move) === JSON.stringify(previewed)) return;
    previewed = move;
    drawMap();
  }

  function drawMap() {
    const frame = previewed ? app.run.frames[previewed.step - 1] : app.frame;
    // While the student is choosing, the last move's marks would pass for a hint.
    const { add, remove } = previewed ?? (open.includes("turn") ? { add: null, remove: null } : frame);
    caption.textContent = previewed ? "Before the move, with this candidate marked." : open.includes("turn") ? "Before the next move." : frame.caption ?? "";
    const edges = frame ? app.run.graphs[frame.current.graph].edges : [];
    const cycle = cycleEdges(scene, previewed && add !== null ? [...edges, add] : edges);
    network.show({ edges, add, remove, cycle, tabu: frame?.tabu ?? [], residence: open.includes("memory") ? residenceShares(app) : null, layers: { held: app.lighter?.links() } });
  }

  function toggle(name) {
    if (open.includes(name)) open.splice(open.indexOf(name), 1);
    else {
      if (!panels[name]) {
        const panel = (panels[name] = (look.panels[name] ?? PANEL_MAKERS[name])(app));
        const title = html("h4", {}, data.panels[name]);
        panel.box = html("section", { class: `panel ${name}-panel`, "aria-label": data.panels[name] }, panel.heading ? html("header", {}, title, panel.heading) : title, panel.body);
      }
      open.push(name);
      if (open.length > look.openAtOnce) open.splice(open.findIndex((other) => !look.staying.includes(other)), 1);
    }
    say("");
    if (open.includes(name) && panels[name].needsKernel) ask({});
    const boxes = [...new Set([...look.staying.filter((other) => open.includes(other)), ...open])].map((other) => panels[other].box);
    side.replaceChildren(...boxes.slice(0, BESIDE_THE_MAP));
    map.replaceChildren(network.box, caption, key, ...boxes.slice(BESIDE_THE_MAP));
    root.classList.toggle("picking", open.includes("turn"));
    for (const [other, chip] of chips) chip.setAttribute("aria-pressed", open.includes(other));
    go(app.position);
  }

  function say(text) {
    notice.textContent = text;
  }

  function ask(request, onRun) {
    if (!kernel?.ask) return say(NO_PYTHON);
    clearTimeout(silence);
    silence = setTimeout(() => say(NO_KERNEL), KERNEL_WAIT_MS);
    kernel.ask(request, async (reply, buffer) => {
      clearTimeout(silence);
      say(reply.error ?? (reply.alive && onRun ? "Running the fork…" : ""));
      if (buffer) onRun(await unpack(buffer));
    });
  }

  function branch(forks, slips, paper = app.run.paper) {
    controls.stop();
    if (!kernel?.ask) go(app.position); // which unticks a slip that cannot be run
    ask({ forks, slips, paper }, (run) => compareWith(run, run.parted ?? app.position));
  }

  // It opens no later than where the runs part, so that the student sees the difference happen.
  function showPaper() {
    controls.stop();
    const show = (run) => compareWith(run, Math.min(run.parted ?? Infinity, app.position));
    if (data.paper) show(data.paper);
    else if (kernel?.ask) ask({ forks: [], slips: [], paper: true }, show);
    else say(PAPER_NOT_STORED);
  }

  function compareWith(run, position) {
    app.runs = [app.runs[0], run];
    follow(run, position);
    if (data.panels.progress && !open.includes("progress")) {
      // Keep the panel that asked, and show the chart beside it.
      open.sort((a, b) => ["turn", "fork", "printed"].includes(a) - ["turn", "fork", "printed"].includes(b));
      toggle("progress");
    }
  }

  function follow(run, position) {
    const hadFocus = root.contains(document.activeElement);
    app.run = run;
    const choice = (other, text) => button(text, () => follow(other, app.position), { "aria-pressed": String(other === run) });
    const [original, fork] = app.runs;
    const isPaper = fork?.paper && !fork.forks.length && !fork.slips.length;
    if (fork) branches.replaceChildren(choice(original, "Original run"), choice(fork, isPaper ? "The paper alone" : "Forked run"), banner);
    if (paperButton) paperButton.hidden = Boolean(isPaper);
    if (hadFocus && (!root.contains(document.activeElement) || document.activeElement.hidden)) root.focus({ preventScroll: true });
    go(position);
  }

  host.append(root);
  follow(app.run, data.step);
  data.open.forEach(toggle);
  return { root, stop: controls.stop };
}

async function render({ model, el }) {
  let [view, waiting] = [null, {}];
  const kernel = {
    // Replies reach every view of the widget, so each listens only for its own latest request.
    ask(request, onReply) {
      const id = Math.random().toString(36);
      waiting["forks" in request ? "fork" : "ping"] = { id, onReply };
      try {
        model.send({ id, ...request });
      } catch {
        // The kernel has gone. The caller's timer will say so.
      }
    },
  };
  const onMessage = (reply, buffers) => Object.values(waiting).find(({ id }) => id === reply.id)?.onReply(reply, buffers?.[0]);
  const show = async () => {
    const data = await unpack(model.get("_packed"));
    view?.stop();
    el.replaceChildren();
    view = mount(el, data, kernel);
  };
  model.on("msg:custom", onMessage);
  model.on("change:_packed", show);
  await show();
  return () => {
    view.stop();
    model.off("msg:custom", onMessage);
    model.off("change:_packed", show);
  };
}

export default { render };
