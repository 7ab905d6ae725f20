"""The `macrolab` command."""

import argparse
import shlex
import sys
from collections.abc import Callable, Sequence

import macrolab
from macrolab.errors import MacrolabError

from .copies import copy_course, new_lesson
from .course import LESSONS, Course, user_path


def main(arguments: Sequence[str] | None = None) -> int:
    parser = _parser()
    options = parser.parse_args(arguments)
    if "run" not in options:
        parser.print_help()
        return 0
    try:
        options.run(options)
    except MacrolabError as error:
        print(f"macrolab: {error}", file=sys.stderr)
        return 1
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="macrolab", description="Learn macroeconomics by moving the model.")
    parser.add_argument("--version", action="version", version=f"macrolab {macrolab.__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")

    def command(name: str, run: Callable[[argparse.Namespace], None], purpose: str) -> argparse.ArgumentParser:
        subparser = commands.add_parser(name, help=purpose, description=f"{purpose[0].upper()}{purpose[1:]}.")
        subparser.set_defaults(run=run)
        return subparser

    serve = command("serve", _serve, "open the course, or a folder of your own lessons, in a browser")
    serve.add_argument("folder", nargs="?", default=LESSONS, metavar="DIR", help="notebooks (default: the course)")
    serve.add_argument(
        "--port", type=_between(0, 65535), default=8866, metavar="N", help="default: %(default)s; 0 finds a free one"
    )
    serve.add_argument(
        "--host", default="127.0.0.1", metavar="H", help="default: %(default)s; 0.0.0.0 admits other machines"
    )
    serve.add_argument(
        "--max-kernels",
        type=_between(1, 500),
        default=60,
        metavar="N",
        help="the most lessons open at once (default: %(default)s)",
    )
    serve.add_argument("--no-browser", action="store_true", help="print the address without opening it")
    serve.add_argument("--no-preheat", action="store_true", help="run a lesson only when somebody opens it")

    command("list", _list, "list the lessons")
    copy = command("copy", _copy, "copy the lessons into a folder to edit them; existing files are kept")
    copy.add_argument("folder", metavar="DIR")
    new = command("new", _new, "start a lesson of your own, as NAME.ipynb")
    new.add_argument("name", metavar="NAME")
    return parser


def _between(lowest: int, highest: int) -> Callable[[str], int]:
    def whole_number(text: str) -> int:
        if text.isdecimal() and lowest <= int(text) <= highest:
            return int(text)
        raise argparse.ArgumentTypeError(f"must be a whole number from {lowest} to {highest}")

    return whole_number


def _serve(options: argparse.Namespace) -> None:
    # The web stack takes a second to import, which the other commands need not pay.
    from .server import serve

    if not options.host.strip():
        raise MacrolabError("--host is empty. Use 127.0.0.1, or 0.0.0.0 to admit other machines.")
    serve(
        Course(options.folder),
        host=options.host,
        port=options.port,
        max_kernels=options.max_kernels,
        preheat=not options.no_preheat,
        open_browser=not options.no_browser,
    )


def _list(options: argparse.Namespace) -> None:
    lessons = Course().lessons()
    width = max((len(lesson.name) for lesson in lessons), default=0)
    # A console that lacks a title's symbols should still list it.
    encoding = sys.stdout.encoding or "utf-8"
    for lesson in lessons:
        print(f"{lesson.name:{width}}  {lesson.title}".encode(encoding, "replace").decode(encoding))


def _copy(options: argparse.Namespace) -> None:
    folder = user_path(options.folder)
    copied, kept = copy_course(folder)
    print(f"Copied {len(copied)} notebook{'' if len(copied) == 1 else 's'} to {folder}.")
    if kept:
        print(f"Kept your own {', '.join(kept)}. For a fresh copy of one, move yours away and copy again.")
    print(f"Open them with: jupyter lab {shlex.quote(str(folder))}")


def _new(options: argparse.Namespace) -> None:
    path = new_lesson(options.name)
    print(f"Created {path}.")
    print(f"Edit it with:    jupyter lab {shlex.quote(str(path))}")
    print(f"Preview it with: macrolab serve {shlex.quote(str(path.parent))}")
