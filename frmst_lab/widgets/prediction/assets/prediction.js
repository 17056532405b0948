// A question, and then the guess beside the truth. A guess is a place in data.guesses; Python has worded each one.

const SKIPPED = -1;

function pickControl(data, onGuess) {
  const name = Math.random().toString(36);
  const choice = (text, place) =>
    html("label", {}, html("input", { type: "radio", name, onchange: () => onGuess(place) }), html("span", {}, text));
  return html("div", { class: "options", role: "radiogroup", "aria-label": data.question }, data.guesses.map(choice));
}

function scaleControl(data, onGuess) {
  const last = data.guesses.length - 1;
  const readout = html("p", { class: "readout" }, "Move the slider to make your guess.");
  const slider = html("input", { type: "range", max: last, value: Math.floor(last / 2), "aria-label": data.question });
  const read = () => {
    slider.setAttribute("aria-valuetext", data.guesses[slider.value]);
    readout.replaceChildren("Your guess: ", html("b", {}, data.guesses[slider.value]));
    onGuess(+slider.value);
  };
  slider.setAttribute("aria-valuetext", data.guesses[slider.value]);
  slider.addEventListener("input", read);
  slider.addEventListener("click", read); // the middle is a guess too
  return html("div", { class: "scale" }, readout, slider, scaleEnds(data));
}

const scaleEnds = (data) =>
  html("div", { class: "ends aside" }, html("span", {}, data.guesses[0]), html("span", {}, data.guesses.at(-1)));

function markedOptions(data, guess) {
  const row = (text, place) => {
    const marks = [place === guess && "your guess", place === data.truth && "✓ the answer"].filter(Boolean);
    const kind = place === data.truth ? "truth" : place === guess ? "guess" : null;
    return html("p", { class: kind }, html("span", {}, text), html("b", {}, marks.join(" · ")));
  };
  return html("div", { class: "options" }, data.guesses.map(row));
}

function markedScale(data, guess) {
  const mark = (kind, place, text) => {
    const across = clamp((100 * place) / (data.guesses.length - 1), 0, 100);
    const label = html("b", { style: `left:${across}%;translate:-${across}%` }, text);
    return html("div", { class: `mark ${kind}` }, label, html("i", { style: `left:${across}%` }));
  };
  const beyond = data.truth < 0 || data.truth > data.guesses.length - 1 ? ", off the scale" : "";
  return html(
    "div",
    { class: "scale" },
    guess !== SKIPPED && mark("guess", guess, `your guess: ${data.guesses[guess]}`),
    html("div", { class: "line" }),
    mark("truth", data.truth, `the answer: ${data.answer}${beyond}`),
    scaleEnds(data),
  );
}

function mount(host, data, kernel) {
  const isPick = data.kind === "pick";
  let chosen = null;
  const commit = button("Commit to my guess", () => answer(chosen), { class: "commit", disabled: true });
  const control = (isPick ? pickControl : scaleControl)(data, (place) => {
    chosen = place;
    commit.disabled = false;
  });
  const asking = html("div", { class: "part" }, control, html("div", { class: "row" }, commit, button("Skip", () => answer(SKIPPED)), html("span", { class: "aside" }, "Do either to read on.")));
  // Or the notebook takes the arrow keys and Enter. It heeds this only on the very element that has the focus.
  for (const part of asking.querySelectorAll("input, button")) part.setAttribute("data-lm-suppress-shortcuts", "true");
  const outcome = html("div", { class: "part", role: "status" });
  const root = html(
    "section",
    { class: "frmst-widget frmst-prediction", tabindex: -1 },
    html("p", {}, html("b", {}, "Predict first. "), data.question),
    asking,
    outcome,
  );

  function reveal(guess) {
    if (guess === null || root.classList.contains("answered")) return;
    asking.remove();
    outcome.append(
      (isPick ? markedOptions : markedScale)(data, guess),
      html("p", { class: "verdict" }, html("b", {}, guess === SKIPPED ? "You skipped this one." : data.verdicts[guess])),
      ...data.explanation.map((text) => html("p", {}, text)),
    );
    root.classList.add("answered");
  }

  function answer(guess) {
    root.focus({ preventScroll: true });
    reveal(guess);
    kernel?.remember(guess);
  }

  root.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.shiftKey || !event.target.matches("input") || chosen === null) return;
    event.preventDefault();
    answer(chosen);
  });
  host.append(root);
  return { root, reveal };
}

async function render({ model, el }) {
  const remember = (guess) => {
    try {
      model.set("guess", guess);
      model.save_changes();
    } catch {
      // The kernel has gone, and the answer is on screen without it.
    }
  };
  const view = mount(el, await unpack(model.get("_packed")), { remember });
  const follow = () => view.reveal(model.get("guess") ?? null);
  follow();
  model.on("change:guess", follow);
  return () => model.off("change:guess", follow);
}

export default { render };
