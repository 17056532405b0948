// Changes to a draft. Each gives a new draft and leaves the old one for undo, or throws a Refusal that says why not.

class Refusal extends Error {}
const LARGEST_COST = 1e100;
const FIRST_LINK = { mean: 100, sd: 10 };

const freshKey = (items, first) => Math.max(first, ...items.map((item) => item.key + 1));
const changed = (items, key, changes) => items.map((item) => (item.key === key ? { ...item, ...changes } : item));
const withTown = (draft, key, changes) => ({ ...draft, towns: changed(draft.towns, key, changes) });
const withLink = (draft, key, changes) => ({ ...draft, links: changed(draft.links, key, changes) });
const withoutLink = (draft, key) => ({ ...draft, links: draft.links.filter((link) => link.key !== key) });
const withoutTown = (draft, key) => ({
  ...draft,
  towns: draft.towns.filter((town) => town.key !== key),
  links: draft.links.filter((link) => !link.ends.includes(key)),
});

function readNumber(text, what, mayBeNegative = true) {
  const plain = text.trim().replace("−", "-");
  if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain)) throw new Refusal(`${what} needs a number such as 12.5, not “${text}”.`);
  if (Math.abs(+plain) > LARGEST_COST) throw new Refusal(`${what} is too large. Keep it below ${LARGEST_COST}.`);
  if (+plain < 0 && !mayBeNegative) throw new Refusal(`${what} cannot be negative. Give its size without the sign.`);
  return +plain;
}

function withNewTown(setting, draft, place) {
  if (draft.towns.length > setting.mostLinks) throw new Refusal(`The playground takes up to ${setting.mostLinks + 1} towns.`);
  const nameOf = (number) => String.fromCharCode(65 + (number % 26)) + (number < 26 ? "" : Math.floor(number / 26) + 1);
  let number = 0;
  while (draft.towns.some((town) => town.name === nameOf(number))) number += 1;
  return { ...draft, towns: [...draft.towns, { key: freshKey(draft.towns, setting.firstNewTown), name: nameOf(number), place }] };
}

function renamed(draft, key, text) {
  const name = text.trim();
  if (!name) throw new Refusal("A town needs a name.");
  if (draft.towns.some((town) => town.name === name && town.key !== key)) throw new Refusal(`There is already a town called ${name}.`);
  return withTown(draft, key, { name });
}

// A new link starts with the mean and sd of the last, so that it is on the scale of the rest.
function withNewLink(setting, draft, ends) {
  if (setting.observed) {
    throw new Refusal("Every link here has past costs, and a new one would have none. To give them up, open problem.replace(observations=None).");
  }
  if (draft.links.length >= setting.mostLinks) throw new Refusal(`The playground takes up to ${setting.mostLinks} links.`);
  const { mean, sd } = draft.links.at(-1) ?? FIRST_LINK;
  const link = { key: freshKey(draft.links, setting.firstNewLink), ends, mean, sd, left_spread: 0, right_spread: 0 };
  return { ...draft, links: [...draft.links, link] };
}

function withLoading(setting, draft, link, factor, text) {
  const loadings = loadingsOf(setting, link).with(factor, readNumber(text, "A loading"));
  const shared = sum(loadings.map((loading) => loading ** 2));
  if (shared > 1 + setting.tolerance) {
    throw new Refusal(`The squares of these loadings would sum to ${figure(shared)}, and may sum to 1 at most. Make one of them smaller.`);
  }
  return withLink(draft, link.key, { loadings });
}

function withGoal(draft, full, none) {
  if (full > none) throw new Refusal(`The goal would be reversed: its first figure, ${figure(full, 6)}, cannot be above its second, ${figure(none, 6)}.`);
  return { ...draft, goal: [full, none] };
}
