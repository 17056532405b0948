// The problem as a file for fl.load, in the format of files/node_link.py.

function problemFile(model) {
  const { setting, draft } = model;
  const { file } = setting;
  const missing = whatIsMissing(model);
  if (file.refusal) throw new Refusal(file.refusal);
  if (missing) throw new Refusal(`The map is not finished. ${missing.join(" ")}`);

  const hasLoadings = setting.loadings !== null || draft.links.some((link) => link.loadings?.some(Boolean));
  const graph = { ...file.graph, goal: draft.goal };
  if (hasLoadings) graph.factors = setting.factors;
  if (setting.covariance) graph.covariance = draft.links.map((_, e) => draft.links.map((_, f) => model.covariance(e, f)));
  const ids = draft.towns.map(({ key, name }) => (key < setting.firstNewTown && name === file.names[key] ? file.ids[key] : JSON.stringify(name)));
  const nodes = draft.towns.map((town, node) => `{"id":${ids[node]},"pos":${JSON.stringify(town.place)}}`);
  const edges = draft.links.map((link, edge) => {
    const { mean, sd, left_spread, right_spread } = link;
    const fields = { mean, sd, left_spread, right_spread };
    if (hasLoadings) fields.loadings = loadingsOf(setting, link);
    if (file.observations) fields.observations = file.observations[link.key];
    if (setting.covariance) fields.index = edge;
    const [source, target] = model.edges[edge].map((node) => ids[node]);
    return `{"source":${source},"target":${target},${JSON.stringify(fields).slice(1)}`;
  });
  return `{"directed":false,"multigraph":false,\n "graph":${JSON.stringify(graph)},\n "nodes":[\n  ${nodes.join(",\n  ")}],\n "edges":[\n  ${edges.join(",\n  ")}]}\n`;
}

function downloadProblem(model) {
  const href = URL.createObjectURL(new Blob([problemFile(model)], { type: "application/json" }));
  html("a", { href, download: "problem.json" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
