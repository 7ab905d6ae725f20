// Draws the widgets. Left to themselves, ipywidgets and anywidget each give up for good after two seconds, which a
// slow phone or a busy laptop can take.

const SLOW_START_MS = 120000;
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

// anywidget has no setting for its deadline, after which a widget never hears from its kernel.
const timeout = AbortSignal.timeout.bind(AbortSignal);
AbortSignal.timeout = (ms) => timeout(ms === 2000 ? SLOW_START_MS : ms);

async function draw(script, rendermime) {
  const data = JSON.parse(script.textContent);
  const renderer = rendermime.createRenderer(Object.keys(data)[0]);
  renderer.addClass("jp-OutputArea-output");
  renderer.constructor.attach(renderer, script.parentElement);
  script.remove();
  await renderer.renderModel({ data, metadata: {}, trusted: true });
  if (!renderer.widgets.length) throw new Error(renderer.node.textContent);
}

/** Asks for no widget until all their states have come, and resolves when each has been drawn. */
export async function drawWidgets(lesson, manager) {
  if (!manager.restoredStatus) await new Promise((resolve) => manager.restored.connect(resolve));
  for (const script of lesson.querySelectorAll(".ml-widget > script")) {
    await draw(script, manager.rendermime);
    // The top of the page is painted without waiting for the rest.
    await pause(0);
  }
  const isEmpty = (widget) => !widget.querySelector(":scope > * > * > *");
  const deadline = Date.now() + 5000;
  while ([...lesson.querySelectorAll(".ml-widget")].some(isEmpty) && Date.now() < deadline) await pause(50);
}
