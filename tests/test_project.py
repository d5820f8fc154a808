import ast
import tomllib

import pytest
import yaml

from .helpers import ROOT


def test_the_conda_environment_agrees_with_pyproject():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    listed = yaml.safe_load((ROOT / "environment.yml").read_text(encoding="utf-8"))["dependencies"]
    python = f"python{project['requires-python']}"
    assert listed == [python, *project["dependencies"], "pip", {"pip": ["."]}]


@pytest.mark.parametrize(
    ("layer", "banned"),
    [
        ("distributions", "matplotlib ipywidgets methods plots widgets explorers exercises"),
        ("methods", "matplotlib ipywidgets plots widgets explorers exercises"),
        ("plots", "ipywidgets pyplot widgets explorers exercises"),
        ("widgets", "scipy distributions methods plots explorers exercises"),
    ],
)
def test_imports_go_one_way(layer, banned):
    used = set()
    for path in (ROOT / "inverse_lab" / layer).glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [getattr(node, "module", None) or "", *(name.name for name in node.names)]
                used.update(".".join(names).split("."))
    assert "numpy" in used and not used & set(banned.split())
