"""The files that a browser loads: the page's own, Voilà's front end and the widgets' extensions."""

import gzip
import hashlib
import json
from functools import cache
from pathlib import Path
from typing import Any

import voila
from jupyterlab_server.config import get_federated_extensions
from voila.paths import collect_static_paths
from voila.utils import get_voila_labextensions_path

CONTENT_TYPES = {
    ".js": "text/javascript; charset=utf-8",
    ".css": "text/css; charset=utf-8",
    ".svg": "image/svg+xml",
    ".png": "image/png",
    ".wasm": "application/wasm",
    ".ttf": "font/ttf",
    ".woff": "font/woff",
    ".woff2": "font/woff2",
}
_FOR_IPYWIDGETS_7 = "@voila-dashboards/widgets-manager7"


class FrontEnd:
    """A fixed table from address to file, so that no request can name any other file.

    Every address holds `fingerprint`, which changes with the files, so browsers may keep them for good.
    """

    def __init__(self) -> None:
        folders = {"page": Path(__file__).with_name("static")}
        folders["voila"] = next(
            Path(folder) for folder in collect_static_paths(["voila"], "base") if Path(folder, "voila.js").is_file()
        )
        self.extensions = []
        for name, package in get_federated_extensions(get_voila_labextensions_path()).items():
            if name != _FOR_IPYWIDGETS_7 and _draws_outputs(Path(package["ext_path"])):
                folders[f"extensions/{name}"] = Path(package["ext_path"])
                self.extensions.append({**package["jupyterlab"]["_build"], "name": name})
        self.files = {
            f"{prefix}/{path.relative_to(folder).as_posix()}": path
            for prefix, folder in folders.items()
            for path in sorted(folder.rglob("*"))
            if path.suffix in CONTENT_TYPES
        }
        versions = [(name, path.stat().st_mtime_ns) for name, path in self.files.items()]
        self.fingerprint = hashlib.sha256(repr(versions).encode()).hexdigest()[:10]

    def url(self, base_url: str) -> str:
        return f"{base_url}assets/{self.fingerprint}"

    def page_config(self, base_url: str, kernel_id: str | None) -> dict[str, Any]:
        """The settings that Voilà's front end reads from the page."""
        return {
            "appVersion": voila.__version__,
            "baseUrl": base_url,
            "kernelId": kernel_id,
            "fullStaticUrl": f"{self.url(base_url)}/voila",
            "fullLabextensionsUrl": f"{self.url(base_url)}/extensions",
            "federated_extensions": self.extensions if kernel_id else [],
            # Two nulls choose the MathJax that ships with Voilà over the one on a CDN.
            "fullMathjaxUrl": None,
            "mathjaxConfig": None,
        }


def _draws_outputs(folder: Path) -> bool:
    """Whether a JupyterLab extension is a widget or a renderer. The rest have nothing to do on a lesson's page."""
    build = json.loads((folder / "package.json").read_text(encoding="utf-8"))["jupyterlab"]["_build"]
    # The entry script names the modules that it shares with the page; package.json need not.
    return bool(build.get("mimeExtension")) or b"@jupyter-widgets/base" in (folder / build["load"]).read_bytes()


@cache
def compressed(path: Path) -> bytes:
    """Compressed once, for a whole class on one wireless network."""
    return gzip.compress(path.read_bytes(), compresslevel=5)
