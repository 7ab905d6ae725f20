// What a lesson's page does beyond Voilà's front end, which connects to the kernel and keeps the widgets in step with it.
import { watchConnection } from "./connection.js";
import { offerLecture } from "./lecture.js";
import { typesetAsNeeded } from "./maths.js";
import { drawWidgets } from "./widgets.js";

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

let sizing;
function afterLayout() {
  clearTimeout(sizing);
  sizing = setTimeout(markScrollingBoxes, 100);
}
new ResizeObserver(afterLayout).observe(lesson);

if (config.kernelId) {
  offerLecture(lesson);
  const announceFailure = watchConnection(config, voila);
  const manager = (await voila).widgetManager;
  if (manager) {
    const drawn = drawWidgets(lesson, manager).catch(announceFailure);
    drawn.then(() => document.getElementById("ml-starting").remove());
    await typesetAsNeeded(lesson, manager.rendermime.latexTypesetter, drawn);
    markScrollingBoxes();
    document.documentElement.dataset.mlTypeset = "";
  }
}
