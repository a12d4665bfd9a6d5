"""The manual's reference page: the signature and summary of every supported name, from the package itself."""

import importlib
import inspect
import pkgutil
import re
import sys
from typing import Any

import fapdc
from fapdc.api import KINDS, kind_of
from fapdc.smooth.methods import METHODS

SHARED = set(inspect.signature(fapdc.method(lambda problem, run: None)).parameters)
# Of a run, only what a user's own method may rely on.
MEMBERS = {"Run": ["rounds", "offer", "prove", "done", "map"]}


def signature(name: str, thing: Any, without: set[str]) -> str:
    found = inspect.signature(thing)
    kept = [p for p in found.parameters.values() if p.name not in without]
    text = name + str(
        found.replace(
            parameters=kept, **({"return_annotation": found.empty} if inspect.isclass(thing) else {})
        )
    )
    text = re.sub(r"ForwardRef\(('[^']*')\)", r"\1", text)
    return re.sub(r"(: |-> )'([^']*)'", r"\1\2", text)


def entry(name: str, thing: Any, without: set[str]) -> str:
    source = re.search(r"File to edit: [./]*(\S+)\.ipynb", inspect.getsource(sys.modules[thing.__module__]))
    link = f" [Notebook]({source[1]}.md)" if source else ""
    summary = thing.__doc__ if thing.__doc__ and not thing.__doc__.startswith(f"{thing.__name__}(") else ""
    return f"```python\n{signature(name, thing, without)}\n```\n\n{summary}{link}"


def members(name: str, kind: type) -> list[str]:
    functions = inspect.getmembers(kind, inspect.isfunction)
    inherited = (
        set(dir(fapdc.Problem)) if issubclass(kind, fapdc.Problem) and kind is not fapdc.Problem else set()
    )
    return [
        f"```python\n{signature(f'{name}.{member}', function, {'self'})}\n```\n\n{function.__doc__ or ''}"
        for member, function in functions
        if member[0] != "_" and member not in inherited and member in MEMBERS.get(name, [member])
    ]


def reference() -> str:
    blocks = ["# Reference", "> Every supported name. The modules below these may change."]
    for package in map(importlib.import_module, ["fapdc", *(f"fapdc.{name}" for name in fapdc._FAMILIES)]):
        blocks.append(f"## {package.__name__}")
        for name in package.__all__:
            thing = getattr(package, name)
            blocks += [f"### {name}", entry(name, thing, set())]
            blocks += members(name, thing) if inspect.isclass(thing) else []
    blocks += ["## Methods and generators", "Each method also takes [the shared options](nbs/top/00_api.md)."]
    for kind in sorted(KINDS):
        methods = {name: pkgutil.resolve_name(place) for name, place in kind_of(kind).methods.items()}
        blocks += [f"### {kind}", entry("generate", kind_of(kind).generate, set())]
        blocks += [entry(name, method, SHARED) for name, method in methods.items()]
    blocks += ["### smooth", *(entry(name, method, SHARED) for name, method in METHODS.items())]
    return "\n\n".join(blocks) + "\n"
