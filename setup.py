"""Builds the model's C extension. All else is in pyproject.toml."""

import runpy

from setuptools import Extension, setup

# A relative path, since setuptools refuses absolute ones for sources.
recipe = runpy.run_path("model/recipe.py")

setup(
    ext_modules=[
        Extension(
            "unglare.model._engine",
            sources=[str(path) for path in recipe["files"]("c")],
            depends=[str(path) for path in recipe["files"]("h")],
            include_dirs=[str(recipe["INCLUDE"])],
            extra_compile_args=recipe["compile_flags"](recipe["source_hash"]()),
            extra_link_args=["-pthread"],
            py_limited_api=True,
        )
    ],
    options={"build_ext": {"force": "1"}, "bdist_wheel": {"py_limited_api": "cp311"}},
)
