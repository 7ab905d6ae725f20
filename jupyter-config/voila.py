"""Installed with macrolab, so that a lesson under the plain `voila` command accepts its largest upload."""

c = get_config()  # noqa: F821

c.Voila.tornado_settings = {"websocket_max_message_size": 11 * 2**20}
