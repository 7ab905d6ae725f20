// What a lesson's page does beyond Voilà's front end, which connects to the kernel and draws the widgets.
import { watchConnection } from "./connection.js";
import { offerLecture } from "./lecture.js";
import { typesetAsNeeded } from "./maths.js";

const config = JSON.parse(document.getElementById("jupyter-config-data").textContent);
const lesson = document.getElementById("ml-lesson");

// A launch link's token has set the login cookie by now, and must not be passed on in a copied link.
const address = new URL(location);
if (address.searchParams.has("token")) {
  address.searchParams.delete("token");
  history.replaceState(history.state, "", address);
}

/** A box that scrolls must be reachable from the keyboard; one that fits should not be a stop on the way. */
function markScrollingBoxes() {
  const boxes = [...lesson.querySelectorAll(".ml-prose .ml-scroll, .ml-result .ml-scroll, .ml-printed")];
  const scrolls = boxes.map((box) => box.scrollWidth > box.clientWidth);
  boxes.forEach((box, index) => {
    const kind = box.matches(".ml-math") ? "Equation" : box.matches(".ml-table") ? "Table" : "Text";
    for (const [name, value] of [["tabindex", "0"], ["role", "group"], ["aria-label", `${kind}, scrolls sideways`]]) {
      if (scrolls[index]) box.setAttribute(name, value);
      else box.removeAttribute(name);
    }
  });
}

/** Voilà announces that it has started only by setting this global. */
const voila = new Promise((resolve) => {
  const look = () => (window.jupyterapp ? resolve(window.jupyterapp) : setTimeout(look, 20));
  if (config.kernelId) look();
});

/** Resolves when every widget has something to show. */
const drawn = new Promise((resolve) => {
  const pending = () => [...lesson.querySelectorAll(".ml-widget")].some((widget) => !widget.querySelector(":scope > * > * > *"));
  const look = () => (pending() ? setTimeout(look, 50) : resolve());
  voila.then(look);
});

let sizing;
function afterLayout() {
  clearTimeout(sizing);
  sizing = setTimeout(markScrollingBoxes, 100);
}
new ResizeObserver(afterLayout).observe(lesson);

if (config.kernelId) {
  offerLecture(lesson);
  watchConnection(config, voila);
  drawn.then(() => document.getElementById("ml-starting").remove());
  voila
    .then((app) => typesetAsNeeded(lesson, app.widgetManager?.rendermime.latexTypesetter, drawn))
    .then(() => {
      markScrollingBoxes();
      document.documentElement.dataset.mlTypeset = "";
    });
}
