// A JupyterLab extension small enough to need no build. JupyterLab hands `init` the modules that it shares, and then
// asks `get` for the plugins.
(() => {
  const COMMAND = "macrolab:open-course";
  let shared = {};

  async function load(name) {
    const [newest] = Object.values(shared[name] ?? {});
    return newest && (await newest.get())();
  }

  async function plugins() {
    const names = ["launcher", "ui-components", "coreutils"];
    const [launching, components, utilities] = await Promise.all(names.map((name) => load(`@jupyterlab/${name}`)));
    // Voilà loads every extension too, and has no launcher.
    if (!launching || !components) return [];
    const { PageConfig } = utilities;
    const picture = await fetch(`${PageConfig.getOption("fullLabextensionsUrl")}/macrolab/icon.svg`);
    const icon = picture.ok ? new components.LabIcon({ name: "macrolab:icon", svgstr: await picture.text() }) : undefined;

    function activate(app, launcher) {
      app.commands.addCommand(COMMAND, {
        label: "macrolab course",
        caption: "Open the macrolab course in a new tab",
        icon,
        execute: () => void window.open(`${PageConfig.getBaseUrl()}macrolab/`, "_blank", "noopener"),
      });
      launcher?.add({ command: COMMAND, category: "Other", rank: 0 });
    }

    return [{ id: "macrolab:launcher", autoStart: true, optional: [launching.ILauncher], activate }];
  }

  (window._JUPYTERLAB ??= {}).macrolab = {
    init: (modules) => void (shared = modules),
    get: () => plugins().then((list) => () => ({ __esModule: true, default: list })),
  };
})();
