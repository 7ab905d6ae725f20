"""The course inside Jupyter Server, at /macrolab/: how JupyterLab, JupyterHub and Binder show it."""

from typing import Any

from jupyter_server.extension.application import ExtensionApp
from traitlets import Unicode

from macrolab.errors import MacrolabError

from .channel import MAX_MESSAGE_BYTES
from .classroom import Classroom
from .course import LESSONS, Course
from .routes import routes


class CourseApp(ExtensionApp):
    """Adds the pages of `macrolab serve` to a Jupyter Server, behind that server's login."""

    name = "macrolab"
    folder = Unicode(str(LESSONS), help="The folder of notebooks to serve. By default, the course.").tag(config=True)
    classroom: Classroom | None = None

    def initialize_handlers(self) -> None:
        assert self.serverapp is not None
        application = self.serverapp.web_app
        # A lesson opened as a notebook, or by Voilà's own extension, sends its uploads over the server's websockets.
        application.settings.setdefault("websocket_max_message_size", MAX_MESSAGE_BYTES)
        try:
            course = Course(self.folder)
        except MacrolabError as error:
            self.log.error("The course is not served. CourseApp.folder: %s", error)
            return
        self.classroom = Classroom(course, config=self.config, log=self.log)
        application.add_handlers(".*$", routes(self.classroom, f"{self.serverapp.base_url}{self.name}/"))

    async def stop_extension(self) -> None:
        if self.classroom is not None:
            await self.classroom.close()


def _jupyter_server_extension_points() -> list[dict[str, Any]]:
    return [{"module": __name__, "app": CourseApp}]
