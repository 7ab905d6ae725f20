"""Makes editable installs register the Jupyter extension too. Everything else is in pyproject.toml."""

from setuptools import Distribution, setup


class WithDataFiles(Distribution):
    # An editable build asks `has_data`, which setuptools does not define, and so leaves `data-files` out.
    has_data = Distribution.has_data_files


setup(distclass=WithDataFiles)
