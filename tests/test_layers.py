"""Imports run one way: core, then dc, then the families, then the interface."""

import ast
from importlib.util import resolve_name
from pathlib import Path

import fapdc

ROOT = Path(fapdc.__file__).parent
FLOORS = {"core": 0, "dc": 1}  # the families are on floor 2


def test_imports_only_go_down():
    for path in ROOT.glob("*/*.py"):
        own = path.parent.name
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom):
                parts = resolve_name("." * node.level + (node.module or ""), f"fapdc.{own}").split(".")
                if parts[0] == "fapdc" and parts[1:2] != [own]:
                    assert ROOT.joinpath(*parts[1:2]).is_dir() and len(parts) > 1, path
                    assert FLOORS.get(parts[1], 2) < FLOORS.get(own, 2), f"{path} imports {parts[1]}"


def test_no_module_hides_a_public_name():
    for family in fapdc._FAMILIES:
        modules = {path.stem for path in (ROOT / family).glob("*.py")}
        assert not modules & set(getattr(fapdc, family).__all__)
