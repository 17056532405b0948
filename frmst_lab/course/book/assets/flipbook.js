// An explorer. Python painted a frame for each setting of the dials, and this shows the one that is asked for.

function startExplorer(root) {
  const { dials, src } = JSON.parse(root.dataset.form);
  const [source, image, sentence] = ["source", "img", ".sentence"].map((part) => root.querySelector(part));
  const notice = html("p", { class: "notice", role: "alert" });
  const controls = dials.map(control);
  let [frames, shown, busy, dragging] = [null, wanted(), false, false];
  sentence.after(notice);
  root.addEventListener("pointerdown", () => (dragging = true));
  for (const ending of ["pointerup", "keydown"]) root.addEventListener(ending, () => (dragging = false));

  function control({ label, is_menu: isMenu, texts, opening, coarse }) {
    const readout = html("span", { class: "readout", "aria-hidden": "true" });
    const input = isMenu ? html("select", {}, texts.map((text, i) => option(i, text))) : html("input", { type: "range", max: texts.length - 1 });
    const dial = { isMenu, opening, coarse, place: opening, put };
    function put(place) {
      input.value = dial.place = place;
      if (!isMenu) input.setAttribute("aria-valuetext", (readout.textContent = texts[place]));
    }
    put(opening);
    input.autocomplete = "off"; // or going back to the page would move it, and not its picture
    input.addEventListener("input", () => move(dial, Number(input.value)));
    root.querySelector(".dials").append(html("label", {}, html("span", {}, label), input, !isMenu && readout));
    return dial;
  }

  // To a setting that dials.py has recorded. A key must get somewhere, so it goes on to the next stop.
  function move(moved, place) {
    const direction = dragging ? 0 : Math.sign(place - moved.place);
    moved.put(place);
    if (controls.filter((dial) => !dial.isMenu && dial.place !== dial.opening).length > 1) {
      for (const dial of controls) {
        const stops = dial.coarse.filter((stop) => dial !== moved || (stop - place) * direction >= 0);
        dial.put(stops.reduce((best, stop) => (Math.abs(stop - dial.place) < Math.abs(best - dial.place) ? stop : best)));
      }
    }
    catchUp();
  }

  function wanted() {
    return controls.map((dial) => dial.place).join();
  }

  // One frame at a time, so that a drag on a slow line builds up no queue. The words wait for their picture.
  async function catchUp() {
    if (busy) return;
    root.setAttribute("aria-busy", (busy = true));
    try {
      frames ??= await decode(await load(src));
      while (shown !== wanted()) {
        const setting = wanted();
        const [wide, slim, words] = frames[setting];
        await html("img", { src: matchMedia(source.media).matches ? slim : wide }).decode();
        [source.srcset, image.src, image.alt] = [slim, wide, `${root.getAttribute("aria-label")} ${words}`];
        [sentence.textContent, shown] = [words, setting];
      }
      notice.textContent = "";
    } catch {
      notice.textContent = "The picture for this setting did not load, so you still see an earlier one. Move a control to try again.";
    }
    root.setAttribute("aria-busy", (busy = false));
  }
}
