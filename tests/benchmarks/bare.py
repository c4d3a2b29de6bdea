"""The floor: a Textual app with a header, a table, an input and a footer."""

from textual.app import App
from textual.widgets import DataTable, Footer, Header, Input


class Bare(App):
    AUTO_FOCUS = "Input"

    def compose(self):
        yield Header()
        yield DataTable()
        yield Input()
        yield Footer()

    def on_mount(self):
        table = self.query_one(DataTable)
        table.add_columns("one", "two")
        table.add_rows([(f"row{number}", "ready") for number in range(10)])


if __name__ == "__main__":
    Bare().run()
