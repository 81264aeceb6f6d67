// Makes the browser's own sliders Shiny inputs. Each lists its stops as [value, words].
const stopsOf = (slider) => (slider.stops ??= JSON.parse(slider.dataset.stops));

function show(slider) {
  const words = stopsOf(slider)[slider.value][1];
  slider.parentElement.querySelector(".reading").textContent = words;
  slider.setAttribute("aria-valuetext", words);
}

function move(slider, stop) {
  slider.value = stop;
  slider.dispatchEvent(new Event("input"));
}

class SliderBinding extends Shiny.InputBinding {
  find(scope) {
    return $(scope).find("input[data-stops]");
  }
  initialize(slider) {
    show(slider);
  }
  getValue(slider) {
    return stopsOf(slider)[slider.value][0];
  }
  subscribe(slider, changed) {
    slider.addEventListener("input", () => {
      show(slider);
      changed(true);
    });
  }
  getRatePolicy(slider) {
    return slider.closest(".player")
      ? { policy: "throttle", delay: 50 }
      : { policy: "debounce", delay: 150 };
  }
  receiveMessage(slider, { value }) {
    move(slider, stopsOf(slider).findIndex(([stop]) => stop === value));
  }
}
Shiny.inputBindings.register(new SliderBinding(), "seal-des.slider");

// A player's button walks its slider to the end, at the pace of the slider that it names.
$(document).on("click", ".player button", ({ currentTarget: button }) => {
  const slider = button.parentElement.querySelector("input");
  const pace = document.getElementById(button.dataset.pace);
  const atEnd = () => slider.value === slider.max;

  function pause() {
    clearTimeout(button.timer);
    button.timer = null;
    button.textContent = "Play";
  }
  function step() {
    if (atEnd() || !slider.offsetParent) return pause();
    move(slider, Number(slider.value) + 1);
    button.timer = setTimeout(step, 1000 / stopsOf(pace)[pace.value][0]);
  }

  if (button.timer) return pause();
  if (atEnd()) move(slider, 0);
  button.textContent = "Pause";
  step();
});
