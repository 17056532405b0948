// What the playground says. With nothing vague it speaks only of cost, budget and chance.

const CLICK = matchMedia("(pointer: coarse)").matches ? "Tap" : "Click";
const figure = (value, digits = 4) => String(+value.toPrecision(clamp(Math.floor(Math.log10(Math.abs(value))) + 1, digits, 15))).replace("-", "−");
const signed = (value, digits = 3) => (value > 0 ? "+" : "") + figure(value, digits);
const factorName = (name) => (/^\d+$/.test(name) ? `factor ${name}` : name);
const termsOf = (model) => (model.vague ? { cost: "effective cost", limit: "limit" } : { cost: "cost", limit: "budget" });

// Only a certain tree is shown as 0% or 100%.
function percent(score) {
  if (!score) return "–";
  if (!score.sd) return `${100 * score.chance}%`;
  return score.chance >= 0.9995 ? ">99.9%" : score.chance < 0.0005 ? "<0.1%" : `${(100 * score.chance).toFixed(1)}%`;
}

function listNames(model, nodes) {
  const names = nodes.map((node) => model.nodes[node]);
  if (names.length > 4) names.splice(3, Infinity, `${names.length - 3} others`);
  return names.length > 1 ? `${names.slice(0, -1).join(", ")} and ${names.at(-1)}` : names[0];
}

function chanceHeading(model) {
  if (model.limit === null) return "Chance of staying within the budget";
  const [{ measure, level }, limit] = [model.setting, figure(model.limit, 6)];
  return model.vague ? `Chance of meeting the goal (${measure}, level ${level})` : `Chance of staying within the budget of ${limit}`;
}

function effectiveCostNote(model) {
  if (!model.vague || model.limit === null) return "";
  const { measure, reach } = model.setting;
  const shift = `${measure === "possibility" ? "−" : "+"} ${figure(Math.abs(reach), 3)} × ${measure === "possibility" ? "left" : "right"} spread`;
  return `That is, effective cost (peak ${shift}) within the limit of ${figure(model.limit, 6)}.`;
}

// The towns round one cycle, in order, or null.
function cycleName(model, edges) {
  const { extras: [extra], path } = rootedForest(model, edges);
  if (extra === undefined) return null;
  const [rest, round] = [new Set(path(extra)), [...model.edges[extra]]];
  if (rest.size > 6) return `of ${rest.size + 1} links`;
  while (rest.size) {
    const edge = [...rest].find((other) => model.edges[other].includes(round.at(-1)));
    round.push(model.edges[edge].find((node) => node !== round.at(-1)));
    rest.delete(edge);
  }
  return round.map((node) => model.nodes[node]).join("–");
}

// What the map itself lacks, as [verdict, advice], or null.
function whatIsMissing(model) {
  if (!model.nodes.length) return ["An empty map.", `${CLICK} anywhere on it to add a town.`];
  if (model.nodes.length === 1) return ["One town.", `${CLICK} the map to add another.`];
  const apart = model.groups.slice(1).flat();
  if (apart.length) return [`${listNames(model, apart)} cannot be reached.`, `${CLICK} one town, then another, to draw a link.`];
  return model.limit === null ? ["No budget yet.", "Type one under the map."] : null;
}

function whyNotATree(model, edges, cutOff) {
  if (!edges.length) return ["No links chosen.", `${CLICK} a link to build it. Join every town, with no loop.`];
  const cycle = cycleName(model, edges);
  const faults = [cycle && `there is a loop ${cycle}`, cutOff.length && `${listNames(model, cutOff)} ${cutOff.length > 1 ? "are" : "is"} cut off`];
  const advice = cycle ? "Take out one of the links marked in orange." : "Add one of the dashed links.";
  return [`Not a tree: ${faults.filter(Boolean).join(", and ")}.`, advice];
}

function treeVerdict(model, score) {
  const { cheapest } = model;
  if (score.edges.every((edge) => cheapest.edges.includes(edge))) {
    if (model.edges.length === score.edges.length) return ["This is the only tree on this map.", "With another link there would be a choice."];
    return ["The blue links join every town with no loop: the cheapest tree, on average.", `${CLICK} any link to put it in or take it out.`];
  }
  const mean = (tree) => sum(tree.edges.map((edge) => model.draft.links[edge].mean));
  const extra = mean(score) - mean(cheapest);
  const price = extra > 1e-12 * Math.abs(mean(score)) ? `On average it costs ${figure(extra, 3)} more.` : "On average it costs the same.";
  const points = Math.abs(100 * (score.chance - cheapest.chance));
  const gap = points < 0.05 ? "less than 0.1 points" : `${points.toFixed(1)} points`;
  if (score.z !== cheapest.z && beats(score, cheapest)) return [`A tree, and it beats the cheapest by ${gap}.`, price];
  const standing = score.z !== cheapest.z && beats(cheapest, score) ? `but ${gap} behind the cheapest` : "with the same chance as the cheapest";
  return [`A tree, ${standing}.`, price];
}
