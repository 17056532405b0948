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
  count: (frame) => `iteration ${frame.iteration + (frame.spans ? 0 : 1)}`,
};
const BESIDE_THE_MAP = 2; // any further panel goes under it
const KERNEL_WAIT_MS = 2000;
const NO_PYTHON = "Forks and slips need Python, which this saved page does not have. Stepping works as usual.";
const NO_KERNEL = "The kernel is not answering: it is busy or shut down. Forks and slips need it, so wait, or run this cell again. Stepping works without it.";

function mount(host, data, kernel) {
  const { scene } = data;
  const root = html("div", { class: "frmst-widget frmst-stepper", tabindex: 0, role: "group", "aria-label": `Stepper: ${scene.title}` });
  const look = "method" in scene ? METHOD_LOOK : PAPER_LOOK;
  const app = { scene, look, root, runs: data.runs, run: data.runs.at(-1), position: 0, frame: null, go, preview, drawMap, branch, say };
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
  const chips = Object.entries(data.panels).map(([name, title]) => [name, button(title, () => toggle(name), { "aria-pressed": "false" })]);
  const enlarge = iconButton("enlarge", "Full screen", () => (document.fullscreenElement ? document.exitFullscreen() : root.requestFullscreen()));
  const key = html("div", { class: "key" }, look.key.map(([kind, text]) => keyItem(kind, text)), app.lighter?.legend);
  const map = html("div", { class: "map" }, network.box, key);
  root.append(
    controls.bar, controls.timeline, html("p", { class: "narration" }, stage, sentence), notice, branches,
    html("div", { class: "main" }, map, side),
    html("div", { class: "row chips", role: "group", "aria-label": "Panels" }, chips.map(([, chip]) => chip), enlarge),
  );
  root.addEventListener("keydown", controls.onKey);

  function go(position) {
    const hadFocus = root.contains(document.activeElement);
    app.position = clamp(position, 0, app.run.frames.length - 1);
    const frame = (app.frame = app.run.frames[app.position]);
    root.dataset.step = app.position;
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
    map.replaceChildren(network.box, key, ...boxes.slice(BESIDE_THE_MAP));
    root.classList.toggle("picking", open.includes("turn"));
    for (const [other, chip] of chips) chip.setAttribute("aria-pressed", open.includes(other));
    go(app.position);
  }

  function say(text) {
    notice.textContent = text;
  }

  function ask(request, onRun) {
    if (!kernel) return say(NO_PYTHON);
    clearTimeout(silence);
    silence = setTimeout(() => say(NO_KERNEL), KERNEL_WAIT_MS);
    kernel.ask(request, async (reply, buffer) => {
      clearTimeout(silence);
      say(reply.error ?? (reply.alive && onRun ? "Running the fork…" : ""));
      if (buffer) onRun(await unpack(buffer));
    });
  }

  function branch(forks, slips) {
    controls.stop();
    ask({ forks, slips }, (run) => {
      app.runs = [app.runs[0], run];
      if (data.panels.progress && !open.includes("progress")) {
        // Keep the panel that asked, and show the chart beside it.
        open.sort((a, b) => ["turn", "fork", "printed"].includes(a) - ["turn", "fork", "printed"].includes(b));
        toggle("progress");
      }
      follow(run, run.parted ?? app.position);
    });
  }

  function follow(run, position) {
    app.run = run;
    const choice = (other, text) => button(text, () => follow(other, app.position), { "aria-pressed": String(other === run) });
    const [original, fork] = app.runs;
    if (fork) branches.replaceChildren(choice(original, "Original run"), choice(fork, "Forked run"), html("span", { role: "status" }, fork.summary));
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
