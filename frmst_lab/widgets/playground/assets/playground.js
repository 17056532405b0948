// The playground as a whole. `play` is all that the student has done: the draft, the chosen links and the best tree.

const MOST_UNDO_STEPS = 500;

function mount(host, data, kernel) {
  const { setting } = data;
  const root = html("div", { class: "frmst-widget frmst-playground", tabindex: 0, role: "group", "aria-label": `Playground: ${data.title}` });
  const app = { setting, play: null, model: null, edges: [], cutOff: [], score: null, best: null, editing: data.edit, selected: {}, commit, choose, toggle, point, redraw };
  const [history, shows] = [[], (name) => data.readouts.includes(name)];
  app.board = boardView(app);
  app.editor = editorView(app);
  app.replay = replayView(app, kernel);
  const scores = scoreboard(app, shows("best"));
  const numbers = linkNumbers(app, shows("exposures"));
  const readouts = [
    shows("exchanges") && exchangesReadout(app),
    shows("distribution") && distributionReadout(app),
    shows("exposures") && exposuresReadout(app),
    shows("search") && app.replay,
  ].filter(Boolean);

  const [question, verdict, advice] = [html("div", { class: "question" }), html("b"), html("span")];
  const status = html("p", { class: "status", role: "status" }, verdict, " ", advice);
  const [playMode, editMode] = [button("Play", () => setMode(false)), button("Edit map", () => setMode(true))];
  const undoButton = button("Undo", undo);
  const clear = button("Clear tree", () => choose([]));
  const opening = data.opening ?? data.play.draft;
  const stored = data.edit && !data.keptByPage ? keepsake(setting, opening) : null;
  const sameMap = (one, other) => JSON.stringify(one) === JSON.stringify(other);
  const bringBack = button("Bring back my last map", () => {
    bringBack.hidden = true;
    commit(stored.earlier);
  }, { class: "primary" });
  bringBack.hidden = !stored?.earlier || sameMap(stored.earlier.draft, data.play.draft);
  const invitation = html("p", { class: "invitation" }, `${CLICK} here to add a town`);
  app.board.box.append(invitation);
  root.append(
    html("div", { class: "row top" }, question, bringBack, data.edit && playMode, data.edit && editMode, undoButton, clear),
    status,
    html("div", { class: "stage-and-side" },
      html("div", { class: "table" }, app.board.box,
        html("div", { class: "row under" }, numbers.box, html("span", { class: "aside keys" }, "Keys: arrows, then Enter"), data.edit && app.editor.tools),
        data.edit && app.editor.box),
      html("div", { class: "figures" }, scores.box, readouts.map((readout) => readout.box))));
  keepKeysIn(root);
  root.addEventListener("keydown", onKey);

  const keysOf = (edges) => edges.map((edge) => app.model.draft.links[edge].key);
  const edgesOf = (keys) => keys.map((key) => app.model.edgeOf.get(key)).filter((edge) => edge !== undefined).sort((e, f) => e - f);

  // Takes up a new state. The best tree is scored again, since an edit may have changed or broken it.
  function adopt(play) {
    if (play.draft !== app.model?.draft) app.model = modelOf(setting, play.draft);
    const candidates = new Set([play.best, app.play?.best, play.chosen]);
    const trees = [...candidates].map((keys) => keys && scoreOf(app.model, edgesOf(keys))).filter(Boolean);
    app.best = trees.reduce((best, tree) => (beats(tree, best) ? tree : best), trees[0] ?? null);
    app.play = { draft: play.draft, chosen: keysOf(edgesOf(play.chosen)), best: app.best && keysOf(app.best.edges) };
    const { town, link } = app.selected;
    if (!app.model.edgeOf.has(link) && !play.draft.towns.some(({ key }) => key === town)) app.selected = {};
    app.replay.close();
    redraw();
  }

  function commit(changes, { sameUndoStep = false } = {}) {
    if (!sameUndoStep) history.push(app.play);
    history.splice(0, history.length - MOST_UNDO_STEPS);
    adopt({ ...app.play, ...changes });
    kernel?.keep(app.play);
    if (stored && !sameMap(app.play.draft, opening)) stored.keep(app.play);
  }

  function undo() {
    if (history.length) commit(history.pop(), { sameUndoStep: true });
  }

  function choose(edges) {
    commit({ chosen: keysOf(edges) });
  }

  function toggle(edge) {
    choose(app.edges.includes(edge) ? app.edges.filter((other) => other !== edge) : [...app.edges, edge]);
  }

  function point(edge) {
    for (const readout of readouts) readout.point?.(edge);
  }

  function setMode(editing) {
    [app.editing, app.selected] = [editing, {}];
    app.replay.close();
    redraw();
  }

  function statusWords() {
    const { model, score } = app;
    if (app.replay.frame) return app.replay.caption();
    const town = model.draft.towns.find(({ key }) => key === app.selected.town);
    if (town) return [`${town.name} is selected.`, `${CLICK} another town to link the two.`];
    const missing = whatIsMissing(model);
    if (missing) return app.editing ? missing : ["The map is not finished.", "Press Edit map."];
    const words = score ? treeVerdict(model, score) : whyNotATree(model, app.edges, app.cutOff);
    return app.editing ? [words[0], "Press Play to choose links."] : words;
  }

  function redraw() {
    const hadFocus = root.contains(document.activeElement);
    const { model, editing, replay: { frame } } = app;
    app.edges = frame?.edges ?? edgesOf(app.play.chosen);
    app.score = scoreOf(model, app.edges);
    const { groups } = joinUp(model, app.edges);
    app.cutOff = app.edges.length ? groups.slice(1).flat() : [];
    const cycle = cycleEdges(model, app.edges);
    const groupOf = new Map(groups.flatMap((group) => group.map((node) => [node, group])));
    const joining = app.cutOff.length && !frame ? [...model.edges.keys()].filter((edge) => groupOf.get(model.edges[edge][0]) !== groupOf.get(model.edges[edge][1])) : [];
    const selected = app.selected.link === undefined ? [] : edgesOf([app.selected.link]);
    app.board.show({ edges: app.edges, cycle, add: frame?.add, remove: frame?.remove, labels: numbers.current(), layers: { joining, selected } });

    question.textContent = editing ? "Draw your network" : shows("exchanges") ? "How high can you climb?" : "Can you beat the cheapest tree?";
    [verdict.textContent, advice.textContent] = statusWords();
    const isAhead = app.score && app.score.z !== model.cheapest.z && beats(app.score, model.cheapest);
    status.dataset.mood = isAhead && !shows("exchanges") ? "ahead" : app.score || frame || !app.edges.length ? "" : "broken";
    root.classList.toggle("editing", editing);
    playMode.setAttribute("aria-pressed", !editing);
    editMode.setAttribute("aria-pressed", editing);
    [undoButton.disabled, clear.disabled] = [!history.length, !app.edges.length];
    [app.editor.box.hidden, invitation.hidden] = [!editing, !editing || model.nodes.length > 0];
    app.editor.tools.hidden = !editing;
    if (editing) app.editor.update();
    for (const readout of [scores, ...readouts]) readout.update();
    // A control that has just gone, or been disabled, would hand the keyboard to the notebook.
    const active = document.activeElement;
    if (hadFocus && (!root.contains(active) || active.disabled || active.closest("[hidden]"))) root.focus({ preventScroll: true });
  }

  function onKey(event) {
    const { key, target } = event;
    if (target.matches("input[type=text], select")) return;
    const hasModifier = event.ctrlKey || event.metaKey || event.altKey;
    if (hasModifier && key === "z") undo();
    else if (key === "Escape") setMode(app.editing);
    else if (hasModifier || (target.matches("button, input") && (key === "Enter" || key === " ")) || !app.board.onKey(event)) return;
    event.preventDefault();
  }

  adopt(data.play);
  host.append(root);
  return { root, stop: app.replay.close, adopt, app };
}

async function render({ model, el }) {
  const data = await unpack(model.get("_packed"));
  let waiting = null;
  // A kernel that has gone makes these throw. The playground goes on without it.
  function quietly(action) {
    try {
      action();
    } catch (error) {
      console.warn(error);
    }
  }
  const kernel = {
    keep: (play) => quietly(() => (model.set("_play", play), model.save_changes())),
    search(play, onReply) {
      waiting = { id: Math.random().toString(36), onReply };
      quietly(() => model.send({ id: waiting.id, play }));
    },
  };
  const view = mount(el, { ...data, opening: data.play.draft, play: model.get("_play") }, kernel);
  const onMessage = (reply, buffers) => reply.id === waiting?.id && waiting.onReply(reply, buffers?.[0]);
  // Another view of this widget may have made a move.
  function follow() {
    const play = model.get("_play");
    if (play !== view.app.play && JSON.stringify(play) !== JSON.stringify(view.app.play)) view.adopt(play);
  }
  model.on("msg:custom", onMessage);
  model.on("change:_play", follow);
  return () => {
    view.stop();
    model.off("msg:custom", onMessage);
    model.off("change:_play", follow);
  };
}

export default { render };
