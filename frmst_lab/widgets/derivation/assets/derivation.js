// The stepper for derivations. A move's reason must be picked, or asked for, before the next move shows.

function mount(host, data, _kernel) {
  // Each argument keeps its own place, so that the switch loses nothing.
  const readings = data.arguments.map((argument) => ({
    ...argument,
    position: 0,
    tries: argument.lines.map(() => ({ picked: [], shown: false })),
  }));
  let reading = readings[data.opening];

  const drawing = html("div", { class: "drawing", role: "img" });
  const caption = html("figcaption");
  const lines = html("ol", { class: "lines", tabindex: 0, "aria-label": "The lines so far" });
  const question = html("p", { class: "question", "aria-live": "polite" });
  const options = html("div", { class: "options", role: "group", "aria-label": "Reasons" });
  const reply = html("p", { class: "reply", role: "status" });
  const count = html("span", { class: "aside" });
  const back = button("Back", () => go(-1));
  const show = button("Show me", reveal);
  const next = button("Next", () => go(1), { class: "next" });
  const switches = readings.length < 2 ? [] : readings.map((other) => button(other.name, () => turnTo(other)));
  const root = html(
    "div",
    {
      class: "frmst-widget frmst-derivation",
      tabindex: 0,
      role: "group",
      "aria-label": data.title,
      "data-lm-suppress-shortcuts": "true",
      onkeydown: onKey,
      onpointerover: (event) => point(event.target),
      onpointerleave: () => point(document.activeElement),
      onfocusin: (event) => (event.target.setAttribute(NO_SHORTCUTS, "true"), point(event.target)),
      onfocusout: () => point(null),
    },
    html("div", { class: "row heading" }, html("strong", {}, data.title), switches),
    html("div", { class: "working" }, html("figure", {}, drawing, caption), lines),
    question,
    options,
    html("div", { class: "footing" }, reply, html("div", { class: "row" }, count, back, show, next)),
  );

  const current = () => reading.lines[reading.position];
  const prose = (parts) => typeset(parts, reading.things);
  const atEnd = () => reading.position === reading.lines.length - 1;

  function settled(place = reading.position) {
    const { reason } = reading.lines[place];
    return !reason || reading.tries[place].picked.includes(reason.right);
  }

  function go(by) {
    if (by < 0 ? reading.position === 0 : atEnd()) return;
    if (by > 0 && !settled()) return reply.replaceChildren("Pick a reason first, or press Show me.");
    reading.position += by;
    showMove();
  }

  function turnTo(other) {
    reading = other;
    showMove();
  }

  function pick(choice) {
    reading.tries[reading.position].picked.push(choice);
    showVerdict();
  }

  function reveal() {
    if (settled()) return;
    reading.tries[reading.position].shown = true;
    pick(current().reason.right);
  }

  function onKey(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    event.stopPropagation();
    const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (by) go(by);
    else if (/^[1-9]$/.test(event.key)) options.children[event.key - 1]?.click();
    else if (event.key !== " " || event.target.matches("button")) return;
    event.preventDefault();
  }

  function point(target) {
    const thing = root.contains(target) ? target.closest("[data-thing]")?.dataset.thing : undefined;
    drawing.classList.toggle("pointing", Boolean(thing));
    for (const part of root.querySelectorAll("[data-thing]")) part.classList.toggle("pointed", part.dataset.thing === thing);
    caption.textContent = thing ? reading.things[thing].meaning : current().caption;
  }

  // Focus that is lost with an element would go to the notebook, and the next key with it.
  function keepFocusFrom(...parts) {
    if (parts.some((part) => part.contains(document.activeElement))) root.focus({ preventScroll: true });
  }

  function showMove() {
    keepFocusFrom(options, question);
    const { reason } = current();
    root.dataset.move = reading.position;
    switches.forEach((choice, i) => choice.setAttribute("aria-pressed", readings[i] === reading));
    drawLayers(drawing, reading.lines.slice(0, reading.position + 1), reading.things);
    drawing.setAttribute("aria-label", current().caption);
    question.replaceChildren(...prose(reason ? reason.question : reading.introduction));
    question.classList.toggle("asking", Boolean(reason));
    const choice = ({ text }, i) => button([html("kbd", {}, String(i + 1)), html("span", {}, prose(text))], () => pick(i));
    options.replaceChildren(...(reason?.options ?? []).map(choice));
    count.textContent = `line ${reading.position + 1} of ${reading.lines.length}`;
    showVerdict();
  }

  function showVerdict() {
    keepFocusFrom(lines);
    const { reason } = current();
    const { picked, shown } = reading.tries[reading.position];
    [...options.children].forEach((choice, i) => {
      if (!picked.includes(i)) return;
      choice.className = i === reason.right ? "right" : "wrong";
      choice.firstChild.textContent = i === reason.right ? "✓" : "✗";
    });
    reply.replaceChildren();
    if (picked.length) {
      const verdict = picked.at(-1) !== reason.right ? "Not that. " : shown ? "Here is why. " : "Yes. ";
      reply.append(html("strong", {}, verdict), ...prose(reason.options[picked.at(-1)].reply));
    } else if (!reason) {
      reply.append("Point at a coloured term to find it in the picture. Keys: ← and → move, and 1, 2 or 3 picks a reason.");
    }
    // Not `disabled`, which would drop the focus.
    back.setAttribute("aria-disabled", reading.position === 0);
    show.setAttribute("aria-disabled", settled());
    next.setAttribute("aria-disabled", atEnd() || !settled());
    lines.replaceChildren(...reading.lines.slice(0, reading.position + 1).map(written));
    lines.scrollTop = lines.scrollHeight;
    point(null);
  }

  function written(line, place) {
    const latest = place === reading.position;
    const name = line.reason && settled(place) ? ` · ${line.reason.name}` : "";
    return html(
      "li",
      { "aria-current": latest && "step" },
      html("span", { class: "move" }, line.label + name),
      html("span", { class: "symbols" }, typeset(line.symbols, reading.things, latest)),
      html("span", { class: "numbers" }, typeset(line.numbers, reading.things)),
    );
  }

  host.append(root);
  showMove();
  new ResizeObserver(() => keepLabelsIn(drawing)).observe(drawing);
  return { root };
}

async function render({ model, el }) {
  mount(el, await unpack(model.get("_packed")), null);
}

export default { render };
