// Plays a view from what the server sent once. A step is a day of the year, or a year. An element
// may hold a count for each step, CSS variables for each step, or spans of steps in which it is
// seen or marked. A series that no longer changes is cut short.
import { setValue, showReading, valueOf } from "./slider.js";

const counts = new Intl.NumberFormat(document.documentElement.lang, { maximumSignificantDigits: 3 });
const at = (series, step) => series[Math.min(step, series.length - 1)];
const within = (spans, step) =>
  spans.some((begins, n) => n % 2 === 0 && begins < step + 1 && spans[n + 1] > step);

function makePlayer(player) {
  const panel = player.closest("[role=tabpanel]");
  const [slider, button] = ["input", "button"].map((tag) => player.querySelector(tag));
  const pace = panel.querySelector("[data-name=pace]");
  const scene = { counts: [], styles: [], days: [], marked: [] };
  let frame = null;

  function show(moment) {
    const step = Math.floor(moment);
    panel.style.setProperty("--moment", moment);
    for (const [cell, series] of scene.counts) cell.textContent = counts.format(at(series, step));
    for (const [shape, styles] of scene.styles) {
      for (const name in styles) shape.style.setProperty(name, at(styles[name], step));
    }
    for (const [event, spans] of [...scene.days, ...scene.marked]) {
      event.classList.toggle("now", within(spans, step));
    }
  }

  function swapLabel() {
    [button.textContent, button.dataset.other] = [button.dataset.other, button.textContent];
  }

  function pause() {
    if (frame === null) return;
    cancelAnimationFrame(frame);
    frame = null;
    swapLabel();
    slider.dispatchEvent(new Event("input", { bubbles: true }));
  }

  // The clock sets the step, so a slow device drops frames and does not fall behind.
  function play() {
    const last = Number(slider.max);
    let moment = slider.valueAsNumber === last ? 0 : slider.valueAsNumber;
    let before = null;
    const advance = (now) => {
      moment = Math.min(moment + ((now - (before ?? now)) / 1000) * valueOf(pace), last);
      before = now;
      slider.value = Math.floor(moment);
      showReading(slider);
      show(moment);
      if (moment === last || panel.hidden) pause();
      else frame = requestAnimationFrame(advance);
    };
    swapLabel();
    frame = requestAnimationFrame(advance);
  }

  button.addEventListener("click", () => (frame === null ? play() : pause()));
  slider.addEventListener("input", () => {
    pause();
    show(slider.valueAsNumber);
  });
  const leader = panel.querySelector(`[data-name="${player.dataset.after}"]`);
  leader?.addEventListener("input", () => setValue(slider, valueOf(leader) + 1));
  panel.addEventListener("answered", () => {
    for (const kind in scene) {
      const holders = [...panel.querySelectorAll(`[data-${kind}]`)];
      scene[kind] = holders.map((holder) => [holder, JSON.parse(holder.dataset[kind])]);
    }
    show(slider.valueAsNumber);
  });
}

document.querySelectorAll(".player").forEach(makePlayer);
