"""What users may rely on, one line for each thing. `python -m tests.public > tests/public.txt` records it."""

import importlib
import inspect

import typer

from loftsman.hydrostatics.results import Result
from loftsman.plugin.cli.app import _build
from loftsman.plugin.cli.frame import COMMANDS

SUBJECTS = ("ship", "criteria", "heeling", "platform", "damage", "strength", "launching")
PACKAGES = ("offsets", "plugin", "hydrostatics", *(f"hydrostatics.{subject}" for subject in SUBJECTS))


def arguments(function):
    signature = inspect.signature(function)
    plain = [
        item.replace(annotation=item.empty)
        for item in signature.parameters.values()
        if not item.name.startswith("_")
    ]
    return str(inspect.Signature(plain))


def described(thing):
    if inspect.isclass(thing) and issubclass(thing, Exception):
        return f" is {' '.join(base.__name__ for base in thing.__bases__)}"
    if inspect.isclass(thing) and issubclass(thing, Result):
        summary, rows = (" ".join(item.key for item in items) for items in (thing._SUMMARY, thing._COLUMNS))
        return f" has summary [{summary}] and rows [{rows}]"
    return arguments(thing)


def offered():
    for package in PACKAGES:
        module = importlib.import_module(f"loftsman.{package}")
        for name in module.__all__:
            yield f"{package}.{name}{described(getattr(module, name))}"
    _build("")
    for name in sorted(COMMANDS):
        command = typer.main.get_command(_build(name)).commands[name]
        flags = sorted(flag for item in command.params for flag in (*item.opts, *item.secondary_opts))
        yield f"loftsman {name} {' '.join(flags)}"


if __name__ == "__main__":
    print(*offered(), sep="\n")
