"""The public names and flags as lines of words, so that a compatible release has every word of an older one.

A line is `name: words`. An argument that may be given by position has a word such as `0:problem`, and a word
that ends in `!` must be given. `python -m tests.compatibility.interface` prints the lines of this version.
"""

import dataclasses
import importlib
import inspect
import pkgutil
import typing

import click

import stackroute
import stackroute.cli

# Beyond each package's `__all__`: what the manual names, and the sets of words that a flag takes.
MODULES = ("errors", "backends.lp", "backends.mip", "backends.model")
NAMES = (
    "instances.pdtspms_tables.table_instances",
    "instances.reading.FORMATS",
    "backends.evaluation.is_feasible",
    "backends.registry.BACKEND_NAMES",
    "backends.rounds.solve_in_rounds",
    "bench.suites.SUITES",
    "control.settings.CUT_FAMILIES",
    "control.settings.TECHNIQUES",
    "cli.main",
    "cli.run",
    "cli.exit_status.ExitStatus",
)


def is_ours(value):
    return str(getattr(value, "__module__", "")).startswith("stackroute")


def arguments(function):
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:  # a compiled function
        return []
    words = []
    for position, parameter in enumerate(parameters):
        if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            words.append("*" if parameter.kind is parameter.VAR_POSITIONAL else "**")
            continue
        required = "!" * (parameter.default is parameter.empty)
        if parameter.kind is not parameter.KEYWORD_ONLY:
            words.append(f"{position}:{parameter.name}{required}")
        if parameter.kind is not parameter.POSITIONAL_ONLY:
            words.append(parameter.name + required)
    return words


def python_lines(name, value):
    if typing.get_origin(value) is typing.Literal:
        yield name, list(typing.get_args(value))
    elif isinstance(value, dict | tuple):
        yield name, [word for word in value if isinstance(word, str)]
    elif inspect.isclass(value) and is_ours(value):
        yield from class_lines(name, value)
    else:
        yield name, arguments(value) if inspect.isfunction(value) else []


def class_lines(name, cls):
    if hasattr(cls, "__members__"):
        yield name, [f"{member.name}={member.value}" for member in cls]
        return
    words = arguments(cls.__init__ if issubclass(cls, Exception) else cls)
    if dataclasses.is_dataclass(cls):
        words = dataclass_arguments(cls)
    ours = [base for base in cls.__mro__ if is_ours(base)]
    members = {key for base in ours for key in (*vars(base), *inspect.get_annotations(base)) if key[0] != "_"}
    bases = [f"is-{base.__name__}" for base in cls.__mro__[1:] if issubclass(base, Exception)]
    yield name, [*words, *(f".{member}" for member in sorted(members)), *bases]
    for member in sorted(members):
        if inspect.isfunction(method := getattr(cls, member, None)):
            yield f"{name}.{member}", arguments(method)


def dataclass_arguments(cls):
    """From the fields, since pydantic's signature of a class depends on its version."""
    words = []
    for position, field in enumerate(field for field in dataclasses.fields(cls) if field.init):
        required = "!" * (field.default is field.default_factory is dataclasses.MISSING)
        words += [f"{position}:{field.name}{required}"] * (not field.kw_only) + [field.name + required]
    return words


def command_lines(name, command):
    words = []
    positional = [parameter for parameter in command.params if isinstance(parameter, click.Argument)]
    for position, argument in enumerate(positional):
        words += [f"{position}{'!' * argument.required}", *[f"{position}..."] * (argument.nargs < 0)]
    for option in command.get_params(click.Context(command)):
        if isinstance(option, click.Option):
            flags = [*option.opts, *option.secondary_opts]
            value = "" if option.is_flag else "="
            words += [f"{flag}{value}{'!' * option.required}" for flag in flags]
            words += [f"{flag}..." for flag in flags if option.multiple]
            words += [f"{flag}={choice}" for flag in flags for choice in getattr(option.type, "choices", ())]
    yield name, words
    if isinstance(command, click.Group):
        context = click.Context(command)
        for word in command.list_commands(context):
            yield from command_lines(f"{name} {word}", command.get_command(context, word))


def commands():
    return dict(command_lines("stackroute", stackroute.cli.stackroute))


def public_names():
    yield from (f"stackroute.{name}" for name in (*stackroute.__all__, *NAMES))
    for found in pkgutil.walk_packages(stackroute.__path__, "stackroute."):
        if found.ispkg:
            package = importlib.import_module(found.name)
            yield from (f"{found.name}.{name}" for name in getattr(package, "__all__", ()))
    for module in (importlib.import_module(f"stackroute.{name}") for name in MODULES):
        for name, value in vars(module).items():
            if name[0] != "_" and getattr(value, "__module__", None) == module.__name__:
                yield f"{module.__name__}.{name}"


def look_up(name):
    module, _, attribute = name.rpartition(".")
    return getattr(importlib.import_module(module), attribute)


def describe(names):
    """Leaves out the names that do not exist."""
    lines = commands()
    for name in names:
        try:
            value = look_up(name)
        except (ImportError, AttributeError):
            continue
        lines.update(python_lines(name, value))
    return lines


def breaks(released, present):
    for name, old in released.items():
        if name not in present:
            yield f"{name} is gone"
            continue
        new = present[name]
        yield from (f"{name} lost {word}" for word in old if not {word, word.rstrip("!")} & {*new})
        yield from (f"{name} now needs {word[:-1]}" for word in new if word[-1] == "!" and word not in old)


if __name__ == "__main__":
    for name, words in sorted(describe(public_names()).items()):
        print(f"{name}:", *words)
