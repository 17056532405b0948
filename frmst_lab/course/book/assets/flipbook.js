// An explorer. Python painted a frame for each setting of the dials, and this shows the one that is asked for.

function startExplorer(root) {
  const { dials, src } = JSON.parse(root.dataset.form);
  const [source, image, sentence] = ["source", "img", ".sentence"].map((part) => root.querySelector(part));
  const notice = html("p", { class: "notice", role: "alert" });
  const inputs = dials.map(control);
  let [frames, shown, busy] = [null, wanted(), false];
  sentence.after(notice);

  function control({ label, isMenu, texts, opening }) {
    const readout = html("span", { class: "readout", "aria-hidden": "true" });
    const input = isMenu ? html("select", {}, texts.map((text, i) => option(i, text))) : html("input", { type: "range", max: texts.length - 1 });
    const read = () => isMenu || input.setAttribute("aria-valuetext", (readout.textContent = texts[input.value]));
    input.autocomplete = "off"; // or going back to the page would move it, and not its picture
    input.value = opening;
    read();
    input.addEventListener("input", () => (read(), catchUp()));
    root.querySelector(".dials").append(html("label", {}, html("span", {}, label), input, !isMenu && readout));
    return input;
  }

  function wanted() {
    return inputs.reduce((place, input, i) => place * dials[i].texts.length + Number(input.value), 0);
  }

  // One frame at a time, so that a drag on a slow line builds up no queue. The words wait for their picture.
  async function catchUp() {
    if (busy) return;
    root.setAttribute("aria-busy", (busy = true));
    try {
      frames ??= (await decode(await load(src))).frames;
      while (shown !== wanted()) {
        const place = wanted();
        const [wide, slim, words] = frames[place];
        await html("img", { src: matchMedia(source.media).matches ? slim : wide }).decode();
        [source.srcset, image.src, image.alt] = [slim, wide, `${root.getAttribute("aria-label")} ${words}`];
        [sentence.textContent, shown] = [words, place];
      }
      notice.textContent = "";
    } catch {
      notice.textContent = "The picture for this setting did not load, so you still see an earlier one. Move a control to try again.";
    }
    root.setAttribute("aria-busy", (busy = false));
  }
}
