// Getting around: the buttons, the timeline and the keys.

const PHASE_OF_STEP = [0, 1, 2, 2, 4, 4, 4, 7, 8, 9];
const STOPS = {
  move: ["by move", () => true],
  step: ["by paper Step", (frame, before) => frame.step !== before.step],
  phase: ["by phase", (frame, before) => PHASE_OF_STEP[frame.step] !== PHASE_OF_STEP[before.step]],
  best: ["new best", (frame) => frame.newBest],
  aspiration: ["aspiration", (frame) => frame.aspiration],
  change: ["by change", (frame) => frame.add.length > 0],
  seen: ["seen before", (frame) => frame.seen !== null && frame.add.length > 0],
};
const ICONS = {
  first: "M3 3h2v10H3zM13 3v10L6 8z",
  previous: "M10.5 2.5 5 8l5.5 5.5 1.5-1.5L8 8l4-4z",
  play: "M4 2.5v11L13 8z",
  pause: "M4 3h3v10H4zM9 3h3v10H9z",
  next: "M5.5 2.5 11 8l-5.5 5.5L4 12l4-4-4-4z",
  last: "M11 3h2v10h-2zM3 3v10l7-5z",
  enlarge: "M2 2h5v2H4v3H2zM9 2h5v5h-2V4H9zM2 9h2v3h3v2H2zM12 9h2v5H9v-2h3z",
};

const STEPPING_KEYS = ["ArrowRight", "ArrowLeft", "Home", "End", " "];
const SHORTEST_AXIS = 20;

// An axis that ended where the run does would give its length away, so it doubles as the student goes.
function axisEnd(app, runs) {
  const furthest = Math.max(...runs.map((run) => app.horizon(run)));
  if (runs.every((run) => app.horizon(run) === run.frames.length - 1)) return furthest;
  return SHORTEST_AXIS * 2 ** Math.max(Math.ceil(Math.log2((furthest + 1) / SHORTEST_AXIS)), 0);
}

// Keys with a modifier, and any key we have no use for, are left to Jupyter.
function isOurKey({ key, target, ctrlKey, metaKey, altKey, shiftKey }) {
  if (ctrlKey || metaKey || altKey || shiftKey) return false;
  return STEPPING_KEYS.includes(key) || isField(target) || (key === "Enter" && target.matches("button, tr"));
}
const isField = (target) => target.matches("select, input[type=number]");

// Notebook 7 takes its shortcuts before they reach the widget, unless this attribute is set. Leaving it set would
// disable Shift+Enter as well, so it is decided for each key, on the window, which hears of the key first.
// Notebook 7 heeds it only on the very element that has the focus.
window.addEventListener("keydown", (event) => {
  const stepper = event.target.closest?.(".frmst-stepper");
  if (stepper) for (const part of [stepper, event.target]) part.toggleAttribute(NO_SHORTCUTS, isOurKey(event));
}, true);

function iconButton(icon, label, onclick) {
  const picture = svg("svg", { viewBox: "0 0 16 16", "aria-hidden": "true" }, svg("path", { d: ICONS[icon] }));
  return button(picture, onclick, { class: "icon", "aria-label": label, title: label });
}

function transport(app) {
  let atDeadEnd = false;
  let [timer, drawnFor, drawnTo] = [null, null, null];
  const [{ look }, lastStops] = [app, {}];
  const end = () => app.run.frames.length - 1;

  function find(kind, direction) {
    const { frames } = app.run;
    for (let i = app.position + direction; i > 0 && i <= end(); i += direction) if (STOPS[kind][1](frames[i], frames[i - 1])) return i;
    return null;
  }
  const move = (direction) => app.go(find(stride.value, direction) ?? (direction > 0 ? end() : 0));
  const byHand = (action) => () => (play(false), forgetDeadEnd(), action());

  function forgetDeadEnd() {
    if (atDeadEnd) app.say("");
    atDeadEnd = false;
  }

  function jumpTo(kind, text) {
    const step = find(kind, 1);
    atDeadEnd = step === null;
    if (atDeadEnd) app.say(`This run has no further ${text}.`);
    else app.go(step);
  }

  function play(on) {
    clearInterval(timer);
    if (on && app.position === end()) app.go(0);
    timer = on ? setInterval(() => (app.root.isConnected && app.position < end() ? move(1) : play(false)), 1000 / speed.value) : null;
    fill(playButton, { "aria-label": on ? "Pause" : "Play", title: on ? "Pause" : "Play" }, []);
    playButton.querySelector("path").setAttribute("d", ICONS[on ? "pause" : "play"]);
  }

  const stride = html("select", { "aria-label": "Stride" }, look.strides.map((kind) => option(kind, STOPS[kind][0])));
  const speed = html("select", { "aria-label": "Speed", onchange: () => play(timer !== null) }, [0.5, 1, 2, 5, 20].map((rate) => option(rate, `${rate} / s`)));
  speed.value = 2;
  const playButton = iconButton("play", "Play", () => play(timer === null));
  const jumps = look.jumps.map(([kind, text]) =>
    [kind, button(text, byHand(() => jumpTo(kind, text)), { "aria-label": `Jump to the next ${text}` })]);
  const place = html("span", { class: "place" });
  const bar = html("div", { class: "row transport" },
    iconButton("first", "First step", byHand(() => app.go(0))),
    iconButton("previous", "Previous step", byHand(() => move(-1))),
    playButton,
    iconButton("next", "Next step", byHand(() => move(1))),
    iconButton("last", "Last step", byHand(() => app.go(end()))),
    stride, speed, html("span", { class: "aside" }, "Jump to next"), jumps.map(([, jump]) => jump), place);

  const scrubber = html("input", { type: "range", min: 0, "aria-label": "Timeline", oninput: byHand(() => app.go(Number(scrubber.value))) });
  // The axis holds still under a drag, or it would double again and again beneath the pointer.
  let heldAxis = null;
  const timelineEnd = () => heldAxis ?? axisEnd(app, [app.run]);
  scrubber.addEventListener("pointerdown", () => {
    heldAxis = timelineEnd();
    const released = new AbortController();
    const release = () => {
      released.abort();
      [heldAxis, drawnTo] = [null, null];
      update(app.frame);
    };
    for (const name of ["pointerup", "pointercancel"]) window.addEventListener(name, release, { signal: released.signal });
  });
  const strip = surface(look.timeline, (picture, width, height) => {
    const frames = app.run.frames.slice(0, app.horizon() + 1);
    const x = scale(0, timelineEnd(), 4, width - 4);
    const starts = [...frames.keys()].filter((i) => !i || look.band(frames[i]).kind !== look.band(frames[i - 1]).kind);
    const bands = starts.flatMap((start, n) => {
      const [left, right, { kind, text }] = [x(start - 0.5), x((starts[n + 1] ?? frames.length) - 0.5), look.band(frames[start])];
      const band = svg("rect", { class: kind, x: left, width: right - left, y: 0.3 * height, height: 0.7 * height });
      return !text || right - left < 3 + 7 * text.length ? [band] : [band, svg("text", { x: (left + right) / 2, y: 0.67 * height }, text)];
    });
    const gains = [...frames.keys()].filter((i) => frames[i].newBest).map((i) => `M${x(i) - 3.5} 0h7l-3.5 ${0.28 * height}z`);
    picture.replaceChildren(...bands, svg("path", { class: "gains", d: gains.join("") }));
  });
  strip.box.classList.add("timeline");
  strip.box.append(scrubber);

  function onKey(event) {
    if (!isOurKey(event)) return;
    event.stopPropagation();
    const pressing = event.key === "Enter" || (event.key === " " && event.target.matches("button, tr, [type=checkbox]") && !bar.contains(event.target));
    if (pressing || isField(event.target)) return;
    event.preventDefault();
    if (event.key === " ") return play(timer === null);
    const actions = { ArrowRight: () => move(1), ArrowLeft: () => move(-1), Home: () => app.go(0), End: () => app.go(end()) };
    byHand(actions[event.key])();
  }

  function update(frame) {
    if (drawnFor !== app.run || drawnTo !== app.horizon()) strip.redraw();
    if (drawnFor !== app.run) {
      const { frames } = app.run;
      for (const [kind] of jumps) lastStops[kind] = frames.findLastIndex((other, i) => i && STOPS[kind][1](other, frames[i - 1]));
    }
    [drawnFor, drawnTo] = [app.run, app.horizon()];
    const allSeen = drawnTo === end();
    [scrubber.max, scrubber.value] = [timelineEnd(), app.position];
    scrubber.setAttribute("aria-valuetext", `step ${app.position}, ${look.stage(app.scene, frame).name}`);
    place.textContent = `step ${app.position}${allSeen ? ` of ${end()}` : ""} · ${look.count(frame)}`;
    for (const [kind, jump] of jumps) jump.disabled = allSeen && app.position >= lastStops[kind];
  }

  return { bar, timeline: strip.box, onKey, update, stop: () => play(false) };
}
