// Edit mode: what is selected, the fields that change it, and the goal.

const COST_FIELDS = { mean: "Mean", sd: "Sd", left_spread: "Left spread", right_spread: "Right spread" };

function editorView(app) {
  const { setting } = app;
  const [inspector, notice] = [html("div", { class: "fields inspector" }), html("p", { class: "notice", role: "alert" })];
  const draft = () => app.model.draft;
  let [builtFor, fields, complaintIsOfTyping] = [null, [], false];

  // A click elsewhere is what submits a field, so only typing may wipe the complaint about what was typed.
  function attempt(action, isTyped = false) {
    try {
      action();
      if (isTyped || !complaintIsOfTyping) notice.textContent = "";
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      [notice.textContent, complaintIsOfTyping] = [error.message + (isTyped ? " Nothing was changed." : ""), isTyped];
      app.redraw();
    }
  }

  // `read` gives the value to show, and `write` makes a new draft from what was typed.
  function field(text, read, write, attributes = {}) {
    const onchange = () => attempt(() => app.commit({ draft: write(input.value) }), true);
    const input = html("input", { type: "text", autocomplete: "off", onchange, ...attributes });
    const label = html("span", {}, text);
    return { box: html("label", {}, label, input), label, update: () => void (input.value = read()) };
  }

  function select(selected) {
    app.selected = selected;
    app.redraw();
  }

  function addTown(place) {
    app.selected = {};
    attempt(() => app.commit({ draft: withNewTown(setting, draft(), place) }));
  }

  const pickLink = (edge) => select({ link: draft().links[edge].key });

  function pickTown(node) {
    const [first, second] = [app.selected.town, draft().towns[node].key];
    if (first === undefined || first === second) return select(first === second ? {} : { town: second });
    const existing = draft().links.findIndex(({ ends }) => ends.includes(first) && ends.includes(second));
    if (existing >= 0) return pickLink(existing);
    attempt(() => {
      const next = withNewLink(setting, draft(), [first, second]);
      const { key } = next.links.at(-1);
      const firstNode = draft().towns.findIndex((town) => town.key === first);
      const closesCycle = joinUp(app.model, app.edges).groups.some((group) => group.includes(node) && group.includes(firstNode));
      app.selected = { link: key };
      app.commit({ draft: next, chosen: closesCycle ? app.play.chosen : [...app.play.chosen, key] });
    });
  }

  // What has the keyboard goes, or else what is selected.
  function remove({ node = null, edge = null } = {}) {
    const { town, link } = node !== null ? { town: draft().towns[node].key } : edge !== null ? { link: draft().links[edge].key } : app.selected;
    if (town === undefined && link === undefined) return;
    app.selected = {};
    attempt(() => app.commit({ draft: town === undefined ? withoutLink(draft(), link) : withoutTown(draft(), town) }));
  }

  function townFields(key) {
    const name = field("Town", () => draft().towns.find((town) => town.key === key).name, (text) => renamed(draft(), key, text), { class: "wide" });
    return [name, { box: button("Delete town", () => remove()) }];
  }

  function routeField(link) {
    const onchange = () => {
      const loadings = setting.routes[menu.value] ?? setting.factors.map(() => 0);
      attempt(() => app.commit({ draft: withLink(draft(), link().key, { loadings }) }));
    };
    const other = html("option", { value: "other", disabled: true }, "other");
    const menu = html("select", { onchange }, ["none", ...Object.keys(setting.routes)].map((kind) => option(kind, kind)), other);
    const update = () => void (menu.value = kindOf(setting, link()) ?? (loadingsOf(setting, link()).some(Boolean) ? "other" : "none"));
    return { box: html("label", {}, html("span", {}, "Route"), menu), update };
  }

  function linkFields(key) {
    const edge = () => app.model.edgeOf.get(key);
    const link = () => draft().links[edge()];
    const title = html("b", {}, edgeName(app.model, edge()));
    const tick = html("input", { type: "checkbox", onchange: () => app.toggle(edge()) });
    const costs = Object.entries(COST_FIELDS).map(([name, text]) =>
      field(text, () => link()[name], (typed) => withLink(draft(), key, { [name]: readNumber(typed, text, name === "mean") })));
    const loadings = setting.factors.map((name, factor) =>
      field(factorName(name), () => loadingsOf(setting, link())[factor], (typed) => withLoading(setting, draft(), link(), factor, typed), { title: "Its loading: from −1 to 1", "aria-label": `Loading on ${factorName(name)}` }));
    const route = Object.keys(setting.routes).length ? routeField(link) : null;
    const dense = "Links keep their correlations when an sd changes. A new link is independent of the rest.";
    return [
      {
        box: html("div", { class: "row title" }, title, html("label", {}, tick, "in your tree"), route?.box, button("Delete link", () => remove())),
        update() {
          tick.checked = app.edges.includes(edge());
          route?.update();
        },
      },
      ...costs,
      ...loadings,
      ...(setting.covariance ? [{ box: html("p", { class: "aside" }, dense) }] : []),
    ];
  }

  const isHard = () => !draft().goal || draft().goal[0] === draft().goal[1];
  const full = field("", () => draft().goal?.[0] ?? "", (text) => {
    const value = readNumber(text, "The budget");
    return withGoal(draft(), value, isHard() ? value : draft().goal[1]);
  });
  const none = field("", () => (isHard() ? "" : draft().goal[1]), (text) => {
    if (!draft().goal) throw new Refusal("Type the budget first.");
    return withGoal(draft(), draft().goal[0], text.trim() ? readNumber(text, "The goal") : draft().goal[0]);
  }, { placeholder: "no more" });

  function update() {
    const { town, link } = app.selected;
    if (builtFor !== `${town} ${link}`) {
      builtFor = `${town} ${link}`;
      const help = html("p", { class: "aside" }, `${CLICK} the map to add a town, and drag it to move it. ${CLICK} one town, then another, to link them. ${CLICK} a link to set its cost.`);
      fields = town !== undefined ? townFields(town) : link !== undefined ? linkFields(link) : [{ box: help }];
      inspector.replaceChildren(...fields.map((part) => part.box));
    }
    full.label.textContent = isHard() ? "Budget" : "Goal fully met up to";
    none.label.textContent = isHard() ? "may stretch to" : "not at all from";
    full.box.classList.toggle("wanted", draft().goal === null && draft().links.length > 0);
    for (const part of [...fields, full, none]) part.update?.();
  }

  const goal = html("div", { class: "row goal" }, full.box, none.box);
  const tools = html("div", { class: "row" },
    button("Add a town", () => addTown(app.board.freePlace())),
    button("Download", () => attempt(() => downloadProblem(app.model)), { title: "Save the problem as a file that fl.load reads" }));
  return { box: html("div", { class: "editor" }, inspector, goal, notice), tools, update, addTown, pickTown, pickLink, remove };
}
