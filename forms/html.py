"""A form as one HTML file that loads nothing else."""

from jinja2 import Environment, PackageLoader, StrictUndefined

from forms.blocks import WIDTH, Form
from procedures.reading.text import printable


def html(form: Form) -> bytes:
    environment = Environment(
        loader=PackageLoader("forms"), autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["kind"] = lambda value: type(value).__name__
    environment.filters["shade"] = lambda grey: "#" + f"{round(grey * 255):02x}" * 3
    return printable(environment.get_template("form.html").render(form=form, width=WIDTH)).encode()
