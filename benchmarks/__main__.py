"""Run the benchmarks: `python -m benchmarks [topic ...]`."""

import argparse
import importlib
import os
import re
from pathlib import Path

# One thread for us and for every peer; it must be set before NumPy loads.
os.environ["OPENBLAS_NUM_THREADS"] = "1"


def main() -> None:
    files = sorted(Path(__file__).parent.glob("*.py"))
    topics = [file.stem for file in files if re.search(r"^def run\(", file.read_text(encoding="utf-8"), re.M)]
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description="Each figure beside its peer.")
    parser.add_argument("topics", nargs="*", metavar="topic", help=f"any of {', '.join(topics)}; all by default")
    chosen = parser.parse_args().topics or topics
    if unknown := [topic for topic in chosen if topic not in topics]:
        parser.error(f"there is no topic {unknown[0]}; choose from {', '.join(topics)}")
    for topic in chosen:
        print(f"\n### {topic}\n\n| work | macrolab | peer | ratio | target |\n|---|---|---|---|---|", flush=True)
        for comparison in importlib.import_module(f"benchmarks.{topic}").run():
            print(comparison.row(), flush=True)


if __name__ == "__main__":
    main()
