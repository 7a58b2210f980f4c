"""Tables, and the whole report, as Markdown."""

from ...formats.escaping import markdown
from ...formats.text_tables import markdown_table
from .contents import Contents
from .table import Table


def table_as_markdown(table: Table) -> str:
    columns = [[column.title, *(cell.text for cell in column.cells)] for column in table.printed]
    if table.bands:
        columns.insert(0, ["variant", *map(table.band_above, range(table.length))])
    first = len(columns) - len(table.printed)
    numeric = [i for i, column in enumerate(table.printed, first) if not column.is_text]
    grid = markdown_table((list(map(markdown, row)) for row in zip(*columns, strict=True)), numeric)
    return f"{markdown(table.caption)}\n\n{grid}\n\n{markdown(table.notes)}\n"


def as_markdown(contents: Contents) -> str:
    blocks = [f"# {markdown(contents.title)}\n"]
    blocks += [f"**{markdown(contents.warning)}**\n"] * bool(contents.warning)
    blocks.append("".join(f"- {name}: {markdown(fact)}\n" for name, fact in contents.facts))
    for chapter in contents.chapters:
        blocks += [f"## {markdown(chapter.title)}\n", *map(table_as_markdown, chapter.tables)]
        blocks += [
            f"![{plot.name}](figures/{plot.name}.png)\n\n{markdown(plot.caption)}\n"
            for plot in chapter.plots
        ]
    return "\n".join(blocks)
