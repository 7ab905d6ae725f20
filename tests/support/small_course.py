"""A course small enough to test the server by itself, whatever the real lessons hold."""

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

# Doubles its slider, counts an upload's bytes and keeps its setting in the address, as the lesson kit's widgets do.
DIAL = '''
import anywidget, traitlets

class Dial(anywidget.AnyWidget):
    _esm = """export default {render({model, el}) {
      const name = model.get("name");
      el.innerHTML = `<div class="ml-${model.get("kind")}" id="${name}" data-ready>
        <label>${name} <input type="range"></label> <label>File <input type="file"></label> <output></output></div>`;
      const [slider, file, output] = el.querySelectorAll("input, output");
      const ask = (request) => { model.set("request", request); model.save_changes(); };
      slider.oninput = () => {
        const address = new URL(location);
        address.searchParams.set(name, slider.value);
        history.replaceState(null, "", address);
        ask({value: Number(slider.value)});
      };
      file.onchange = async () => ask({file: new DataView(await file.files[0].arrayBuffer())});
      model.on("change:answer", () => { output.textContent = model.get("answer"); });
      window.addEventListener("ml-kernel-gone", () => { slider.disabled = true; });
      slider.value = new URLSearchParams(location.search).get(name) ?? 50;
      ask({value: Number(slider.value)});
    }}"""
    name = traitlets.Unicode().tag(sync=True)
    kind = traitlets.Unicode("activity").tag(sync=True)
    request = traitlets.Dict().tag(sync=True)
    answer = traitlets.Int().tag(sync=True)

    @traitlets.observe("request")
    def _answer(self, change):
        self.answer = len(change.new["file"]) if "file" in change.new else 2 * change.new["value"]
'''

_FIRST = (
    "# The first lesson\n\nIt costs \\$5, and $x^2$ is on the way to [the second](second.ipynb).",
    "$$" + " + ".join(f"a_{{{term}}} x_{{t-{term}}}" for term in range(20)) + "$$",
    "## One",
    new_code_cell(DIAL + "\nDial(name='one')"),
    new_code_cell("Dial(name='quiz', kind='exercise')"),
    "## Two",
    new_code_cell("Dial(name='two')"),
    new_code_cell("print('key number', 6 * 7)  # a remark in the source"),
)


def write_notebook(path, *cells):
    """A cell given as text is Markdown."""
    notebook = new_notebook(cells=[new_markdown_cell(cell) if isinstance(cell, str) else cell for cell in cells])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3", "language": "python"}
    nbformat.write(notebook, path)


def write_course(folder):
    folder.mkdir(exist_ok=True)
    links = "1. [The first lesson](first.ipynb)\n2. [The second lesson](second.ipynb)"
    write_notebook(folder / "index.ipynb", f'# A small course\n\n<div class="ml-course">\n\n{links}\n\n</div>')
    write_notebook(folder / "first.ipynb", *_FIRST)
    write_notebook(folder / "second.ipynb", "# The second lesson", new_code_cell(DIAL + "\nDial(name='one')"))
    return folder


def expect_answer(page, dial, answer):
    page.wait_for_selector(f"#{dial} output:text-is('{answer}')")


def check_dial(page, dial="one"):
    """The widget answers its slider, takes an upload of 10 MiB, and comes back from a reload as it was."""
    expect_answer(page, dial, 100)
    page.locator(f"#{dial} [type=range]").press("ArrowRight")
    expect_answer(page, dial, 102)
    upload = {"name": "data.csv", "mimeType": "text/csv", "buffer": bytes(10 * 2**20)}
    page.locator(f"#{dial} [type=file]").set_input_files(upload)
    expect_answer(page, dial, 10 * 2**20)
    page.reload()
    expect_answer(page, dial, 102)
