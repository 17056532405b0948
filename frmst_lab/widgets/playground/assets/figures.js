// The arithmetic of problem (7), as in model/transform.py. An edge is a place in the draft's list of links.

const sum = (values) => values.reduce((total, value) => total + value, 0);

// Φ, by its Taylor series about 0, which is good to about 15 decimal places.
function normalCdf(z) {
  if (Math.abs(z) > 8) return z > 0 ? 1 : 0;
  let total = z;
  for (let [term, odd] = [z, 3]; Math.abs(term) > 1e-17 * Math.abs(total); odd += 2) {
    term *= (z * z) / odd;
    total += term;
  }
  return clamp(0.5 + (total * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI), 0, 1);
}

const loadingsOf = (setting, link) => link.loadings ?? setting.loadings?.[link.key] ?? setting.factors.map(() => 0);

function kindOf(setting, link) {
  const loadings = loadingsOf(setting, link);
  const fits = (kind) => setting.routes[kind].every((loading, factor) => Math.abs(loading - loadings[factor]) < 1e-9);
  return Object.keys(setting.routes).find(fits) ?? null;
}

// Takes the edges in order, as Kruskal does. Gives those that closed no cycle, and the groups of nodes, largest first.
function joinUp(model, edges) {
  const leader = model.nodes.map((_, node) => node);
  const top = (node) => (leader[node] === node ? node : (leader[node] = top(leader[node])));
  const kept = [];
  for (const edge of edges) {
    const [first, second] = model.edges[edge].map(top);
    if (first !== second) kept.push(edge);
    leader[second] = first;
  }
  const groups = new Map(leader.map((_, node) => [top(node), []]));
  for (const node of leader.keys()) groups.get(top(node)).push(node);
  return { kept, groups: [...groups.values()].sort((a, b) => b.length - a.length) };
}

const isTree = (model, edges) => edges.length > 0 && edges.length === model.nodes.length - 1 && joinUp(model, edges).groups.length === 1;

// An entry of V. Under a dense covariance the old links keep their correlations, and a new one is independent.
function covarianceOf(setting, links, exposures) {
  const dense = setting.covariance;
  const stretch = links.map(({ key, sd }) => (dense?.[key]?.[key] ? sd / Math.sqrt(dense[key][key]) : 0));
  return (e, f) => {
    if (stretch[e] && stretch[f]) return dense[links[e].key][links[f].key] * (stretch[e] * stretch[f]);
    return e === f ? links[e].sd ** 2 : dot(exposures[e], exposures[f]);
  };
}

// All that follows from a draft, whichever links are chosen. It serves as a scene too.
function modelOf(setting, draft) {
  const { towns, links, goal } = draft;
  const nodeOf = new Map(towns.map((town, node) => [town.key, node]));
  const spreads = links.map((link) => (setting.measure === "possibility" ? link.left_spread : link.right_spread));
  const loadings = links.map((link) => loadingsOf(setting, link));
  const model = {
    setting, draft,
    nodes: towns.map((town) => town.name),
    places: towns.map((town) => town.place),
    edges: links.map((link) => link.ends.map((key) => nodeOf.get(key))),
    kinds: links.map((link) => kindOf(setting, link)),
    edgeOf: new Map(links.map((link, edge) => [link.key, edge])),
    effective: links.map((link, edge) => link.mean + setting.reach * spreads[edge]),
    exposures: links.map((link, edge) => Float64Array.from(loadings[edge]).map((loading) => link.sd * loading)),
    own: links.map((link, edge) => link.sd ** 2 * Math.max(1 - dot(loadings[edge], loadings[edge]), 0)),
    limit: goal && goal[0] + setting.goalShare * (goal[1] - goal[0]),
    vague: links.some((link) => link.left_spread || link.right_spread) || (goal !== null && goal[0] !== goal[1]),
  };
  model.hasFactors = model.exposures.some((row) => row.some(Boolean));
  model.covariance = covarianceOf(setting, links, model.exposures);
  const kruskal = (weights) => joinUp(model, [...links.keys()].sort((e, f) => weights[e] - weights[f]));
  const size = sum(kruskal(model.effective).kept.map((edge) => Math.abs(links[edge].mean) + spreads[edge]));
  model.play = setting.rounding * Math.max(Math.abs(goal?.[0] ?? 0), Math.abs(model.limit), size);
  const { kept, groups } = kruskal(links.map((link) => link.mean));
  model.groups = groups;
  model.cheapest = scoreOf(model, kept.sort((e, f) => e - f));
  return model;
}

function dot(first, second) {
  let total = 0;
  for (let i = 0; i < first.length; i++) total += first[i] * second[i];
  return total;
}

function exposuresOf(model, edges) {
  const totals = new Float64Array(model.setting.factors.length);
  for (const edge of edges) {
    const row = model.exposures[edge];
    for (let factor = 0; factor < totals.length; factor++) totals[factor] += row[factor];
  }
  return totals;
}

// Vx at the edges in `at`, where x marks the chosen `edges`.
function covarianceWith(model, edges, at) {
  if (model.setting.covariance) return at.map((e) => edges.reduce((total, f) => total + model.covariance(e, f), 0));
  const [totals, chosen] = [exposuresOf(model, edges), new Set(edges)];
  return at.map((e) => dot(totals, model.exposures[e]) + (chosen.has(e) ? model.own[e] : 0));
}

// `apart` is the variance that the links would have if they were independent.
function ratio(model, cost, variance, apart) {
  const sd = variance <= model.setting.rounding * apart ? 0 : Math.sqrt(variance);
  const certain = cost <= model.limit + model.play ? Infinity : -Infinity;
  return { cost, sd, z: sd ? (model.limit - cost) / sd : certain };
}

// A tree's figures, or null if the edges are not a tree or there is no goal yet.
function scoreOf(model, edges) {
  if (model.limit === null || !isTree(model, edges)) return null;
  const { links } = model.draft;
  const [variance, apart] = [sum(covarianceWith(model, edges, edges)), sum(edges.map((edge) => links[edge].sd ** 2))];
  const figures = ratio(model, sum(edges.map((edge) => model.effective[edge])), variance, apart);
  return { ...figures, edges, variance, apart, chance: normalCdf(figures.z) };
}

// Rounding is no gain. Of two certain trees, the cheaper is the better.
function beats(one, other) {
  if (Number.isFinite(one.z) && Number.isFinite(other.z)) return one.z - other.z > 1e-9 * Math.max(1, Math.abs(other.z));
  return one.z === other.z ? other.cost - one.cost > 1e-12 * Math.abs(other.cost) : one.z > other.z;
}

// How many exchanges a tree has, and how many of them improve it.
function countExchanges(model, score) {
  const { links } = model.draft;
  const pull = covarianceWith(model, score.edges, [...links.keys()]);
  const tree = rootedForest(model, score.edges);
  let [all, better] = [0, 0];
  for (const add of links.keys()) {
    if (score.edges.includes(add)) continue;
    for (const remove of tree.path(add)) {
      const [gained, lost] = [links[add].sd ** 2, links[remove].sd ** 2];
      const variance = score.variance + 2 * (pull[add] - pull[remove] - model.covariance(add, remove)) + gained + lost;
      const cost = score.cost + model.effective[add] - model.effective[remove];
      all += 1;
      better += beats(ratio(model, cost, variance, score.apart + gained), score);
    }
  }
  return { all, better };
}
