"""A JupyterHub on this machine that takes each student straight to the course. See docs/deployment.md.

    MACROLAB_HUB_PASSWORD=... jupyterhub -f jupyter-config/jupyterhub_config.py

It listens on the loopback address only, because its login and its spawner are for a trial: everyone shares one
password, and every student's server runs as you. Replace those two blocks before you open it to a network.
"""

import os
import sys
from pathlib import Path

c = get_config()  # noqa: F821

c.JupyterHub.bind_url = "http://127.0.0.1:8000"
c.JupyterHub.hub_bind_url = "http://127.0.0.1:8081"
c.ConfigurableHTTPProxy.api_url = "http://127.0.0.1:8001"

# Who may enter: any name, with the class's password.
if len(os.environ.get("MACROLAB_HUB_PASSWORD", "")) < 8:
    sys.exit("Set MACROLAB_HUB_PASSWORD to a password of at least 8 characters for the class.")
c.JupyterHub.authenticator_class = "shared-password"
c.SharedPasswordAuthenticator.user_password = os.environ["MACROLAB_HUB_PASSWORD"]
c.Authenticator.allow_all = True
c.Authenticator.username_pattern = r"^[a-z0-9][a-z0-9._@-]*$"

# Where students' servers run: here, each with a folder under ./students.
c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = str(Path.cwd() / "students" / "{username}")
c.Spawner.cmd = [sys.executable, "-m", "jupyterhub.singleuser"]

# The rest holds for any login and any spawner.
c.Spawner.default_url = "/macrolab/"
c.Spawner.args = ["--Classroom.max_kernels=4"]
c.Spawner.http_timeout = 120
c.JupyterHub.active_server_limit = 60
c.JupyterHub.services = [
    {"name": "idle-culler", "command": [sys.executable, "-m", "jupyterhub_idle_culler", "--timeout=3600"]}
]
c.JupyterHub.load_roles = [
    {
        "name": "idle-culler",
        "services": ["idle-culler"],
        "scopes": ["list:users", "read:users:activity", "read:servers", "delete:servers"],
    }
]
