// Keeps the address, the controls and the answer in step. A view is marked stale from the moment a
// control moves until the answer to those very settings arrives.
import { setValue, showReading, valueOf } from "./slider.js";
import "./player.js";

const PAUSE = 200; // Milliseconds for which the controls must rest before the server is asked.

const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const tabs = all("[role=tab]");
const panels = all("[role=tabpanel]");
const controlsOf = (panel) => all("[data-name]", panel);
const controlIn = (panel, name) => panel.querySelector(`[data-name="${name}"]`);
const keyOf = (panel, control) => `${panel.id}.${control.dataset.name}`;
const language = document.documentElement.lang;
const scenario = document.body.dataset.scenario;
const asked = new URLSearchParams(location.search);
const story = all("[data-story]").find((each) => each.dataset.story === asked.get("story"));
let open = panels[0];
let timer = null;

function questionOf(panel) {
  const asking = controlsOf(panel).filter((control) => !("local" in control.dataset));
  const settings = Object.fromEntries(asking.map((each) => [each.dataset.name, valueOf(each)]));
  return JSON.stringify({ scenario, language, view: panel.id, settings });
}

// The settings that differ from those with which the page opens.
function address() {
  const query = new URLSearchParams({ scenario, language, view: open.id });
  if (story) query.set("story", story.dataset.story);
  for (const panel of panels) {
    for (const control of controlsOf(panel)) {
      if (valueOf(control) !== control.usual) query.set(keyOf(panel, control), valueOf(control));
    }
  }
  return query;
}

function refresh() {
  for (const part of all("[data-when]", open)) {
    part.hidden = valueOf(controlIn(open, part.dataset.when)) !== part.dataset.is;
  }
  const stale = open.answered !== questionOf(open);
  open.classList.toggle("stale", stale);
  open.querySelector(".answer").setAttribute("aria-busy", stale);
  document.querySelector(".downloads").inert = stale || !open.hasReport;
}

function ask() {
  history.replaceState(null, "", `?${address()}`);
  if (Shiny.shinyapp?.isConnected()) Shiny.setInputValue("question", questionOf(open));
}

function changed() {
  refresh();
  open.querySelector("progress").removeAttribute("value");
  clearTimeout(timer);
  timer = setTimeout(ask, PAUSE);
}

function openView(panel) {
  open = panel;
  panels.forEach((each, at) => {
    each.hidden = each !== open;
    tabs[at].setAttribute("aria-selected", each === open);
    tabs[at].tabIndex = each === open ? 0 : -1;
  });
  refresh();
}

function followAddress() {
  for (const panel of panels) {
    for (const control of controlsOf(panel)) {
      control.usual = valueOf(control);
      setValue(control, asked.get(keyOf(panel, control)) ?? control.usual);
    }
  }
  if (story) {
    story.hidden = false;
    controlIn(story.parentElement, story.dataset.control).parentElement.classList.add("to-move");
  }
  openView(panels.find((panel) => panel.id === asked.get("view")) ?? open);
}

tabs.forEach((tab, at) => {
  tab.addEventListener("click", () => {
    openView(panels[at]);
    ask();
  });
  tab.addEventListener("keydown", ({ key }) => {
    const to = { ArrowRight: (at + 1) % tabs.length, ArrowLeft: at - 1, Home: 0, End: -1 }[key];
    if (to === undefined) return;
    tabs.at(to).focus();
    tabs.at(to).click();
  });
});

document.querySelector("main").addEventListener("input", ({ target }) => {
  showReading(target);
  changed();
});

for (const button of all("[data-sets]")) {
  button.addEventListener("click", () => {
    for (const [name, value] of Object.entries(JSON.parse(button.dataset.sets))) {
      if (controlIn(open, name)) setValue(controlIn(open, name), value);
    }
    changed();
  });
}

for (const button of all("[data-language]")) {
  button.addEventListener("click", () => {
    const query = address();
    query.set("language", button.dataset.language);
    location.search = query;
  });
}

// Another scenario has controls of its own, so the settings are left behind.
document.getElementById("scenario").addEventListener("change", ({ target }) => {
  location.search = new URLSearchParams({ scenario: target.value, language, view: open.id });
});

document.querySelector(".lost button").addEventListener("click", () => location.reload());

Shiny.addCustomMessageHandler("progress", ({ share }) => {
  if (share) open.querySelector("progress").value = share;
});

Shiny.addCustomMessageHandler("answer", ({ question, view, html, has_report }) => {
  const panel = document.getElementById(view);
  if (panel.answered !== question) {
    panel.answered = question;
    panel.hasReport = has_report;
    panel.querySelector(".answer").innerHTML = html;
    panel.dispatchEvent(new Event("answered"));
  }
  refresh();
});

Shiny.addCustomMessageHandler("later", ({ question, view, html }) => {
  const panel = document.getElementById(view);
  if (panel.answered === question) panel.querySelector(".later").innerHTML = html;
});

$(document).on("shiny:disconnected", () => {
  document.body.classList.add("disconnected");
  document.querySelector(".lost").hidden = false;
});

followAddress();
Shiny.initializedPromise.then(ask);
