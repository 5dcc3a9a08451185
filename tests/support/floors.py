"""Prints pip constraints that hold each dependency at the floor that pyproject.toml gives it."""

import tomllib
from pathlib import Path


def floors() -> dict[str, str]:
    """A dependency that is not written as NAME>=VERSION is an error."""
    text = (Path(__file__).parents[2] / "pyproject.toml").read_text(encoding="utf-8")
    project = tomllib.loads(text)["project"]
    requirements = project["dependencies"] + project["optional-dependencies"]["cluster"]
    return dict(requirement.split(">=") for requirement in requirements)


if __name__ == "__main__":
    print(*map("==".join, floors().items()), sep="\n")
