"""Filling in a template. Everything is escaped, and the page forbids scripts and requests besides."""

from base64 import b64encode
from functools import cache
from importlib.metadata import version
from importlib.resources import files

from jinja2 import Environment, FileSystemLoader, StrictUndefined

import assets
from clinic import words
from clinic.reports import charts


def render(template: str, **values: object) -> str:
    return _environment().get_template(template).render(values)


def _css(text: str) -> str:
    """For a string inside the style sheet, where HTML's escapes mean nothing."""
    return "".join(f"\\{ord(character):06x}" for character in text)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(assets.FOLDER / "reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    shown = words.percent, words.number, words.clock, words.duration, words.day, words.listed
    environment.filters |= {function.__name__: function for function in shown} | {"counted": words.count, "css": _css}
    fonts = files("fontpkg_atkinson_hyperlegible") / "files"
    environment.globals["fonts"] = {
        weight: b64encode((fonts / f"AtkinsonHyperlegible-{name}.ttf").read_bytes()).decode()
        for weight, name in ((400, "Regular"), (700, "Bold"))
    }
    environment.globals |= {"release": version("myodrive"), "ink": charts.Ink, "nothing": words.NOTHING}
    return environment
