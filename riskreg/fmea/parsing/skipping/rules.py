"""The table of rules that decide what in a file is not FMEA data, in the order they run.

A rule's class says what its test is given. Its thresholds stand just above that test.
To add a rule, write the test, list it here among the rules of its class, and give it an example
and a counter-example in `tests/fmea/parsing/test_skipping.py`.

When in doubt a rule keeps the row: a stray row is seen in the preview, and a lost one is not.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

from riskreg.documents.tables import Note, Sheet
from riskreg.fmea.parsing.layout import Table
from riskreg.fmea.parsing.skipping import blocks, footers, forms, legend_rows, legends, summaries
from riskreg.fmea.parsing.skipping.body import Body, Match

Test = TypeVar("Test")
Kind = TypeVar("Kind")


@dataclass(frozen=True)
class Rule(Generic[Test]):
    name: str
    recognises: str
    test: Test


class LegendRule(Rule[Callable[[Sheet, int], Iterable[legends.Legend]]]):
    """Finds the legends that start in a row. They are blanked before headers are looked for."""


class TableRule(Rule[Callable[[Table], bool]]):
    """Says whether a whole table only explains the ratings."""


class FormRule(Rule[Callable[[Body], Iterable[Match]]]):
    """Finds rows of the blank form. Later rules do not see them."""


class HelpRule(Rule[Callable[[Body, int], Note | None]]):
    """Gives a warning if a row just under the header is help. The first other row ends these."""


class RowRule(Rule[Callable[[Body], Iterable[Match]]]):
    """Finds rows anywhere in a table."""


@dataclass(frozen=True)
class BlockRule(Rule[Callable[[Body, list[int]], bool]]):
    """Judges a block of rows that follows an empty row, working up from the foot of each page.

    The first rule that matches decides. `stop` keeps the block and all those above it.
    """

    then: Literal["skip", "keep", "warn", "stop"] = "skip"


class SheetRule(Rule[Callable[[summaries.Sheets, str], summaries.Summary | None]]):
    """Says whether a sheet lists the rows of other sheets again."""


RULES = (
    LegendRule(
        "legend-down",
        "A column of levels under a rating's label, with words beside each level.",
        legends.legends_down,
    ),
    LegendRule(
        "legend-across",
        "A row of levels after a label, with words under each level.",
        legends.legends_across,
    ),
    TableRule(
        "rating-ranges",
        "A table with no failure mode whose ratings are ranges, like the Action Priority table.",
        legend_rows.lists_rating_ranges,
    ),
    TableRule(
        "risk-levels",
        "A table with no column for a failure mode, cause, effect, item or function.",
        legend_rows.names_no_failures,
    ),
    FormRule(
        "unused-line",
        "A row that holds nothing but its running number, dashes and zeros.",
        forms.unused_lines,
    ),
    FormRule(
        "preset-ratings",
        "The last rows of a table, where they have no text and every rating is 1.",
        forms.preset_ratings,
    ),
    FormRule("units", "A first row that gives the units of λ, α, β or t.", forms.units),
    HelpRule(
        "column-numbers",
        "A row that counts the columns: 1, 2, 3 or A, B, C.",
        forms.column_numbers,
    ),
    HelpRule(
        "sample-row",
        "A first row that is rated 10 throughout, before and after actions.",
        forms.sample_row,
    ),
    HelpRule("instructions", "A row of questions or instructions.", forms.instructions),
    HelpRule(
        "explanations",
        "An unrated row with words in the columns where later rows have ratings.",
        forms.explanations,
    ),
    RowRule(
        "legend-in-table",
        "Rows from a caption such as Severity, or a run such as 1 1 1, 2 2 2, to the next failure.",
        legend_rows.legends_in_table,
    ),
    RowRule(
        "repeated-title",
        "A line of the title block, printed again above a repeated header.",
        footers.repeated_titles,
    ),
    RowRule(
        "footer",
        "An unrated row that is a note, a line to sign, or starts with a word such as Page.",
        footers.footer_rows,
    ),
    RowRule(
        "totals",
        "A row whose numbers cannot be ratings, and are the sums or means of the rows above.",
        footers.totals,
    ),
    BlockRule(
        "list-of-levels",
        "A block with no RPN in which most rows count through the levels of a scale.",
        blocks.lists_levels,
    ),
    BlockRule("rated-block", "A block that has a rated row.", blocks.has_rated_row, "stop"),
    BlockRule(
        "table-of-figures",
        "A block with numbers or dates where failures are described, such as a risk matrix.",
        blocks.holds_figures,
    ),
    BlockRule(
        "unrated-failure",
        "A block in which a row has a failure mode, an effect and a cause.",
        blocks.has_failure,
        "keep",
    ),
    BlockRule("footer-block", "A block whose first row is a footer.", blocks.starts_with_footer),
    BlockRule(
        "partly-rated-table",
        "Any other block, if the table has unrated failures among its rated ones.",
        blocks.is_in_partly_rated_table,
        "keep",
    ),
    BlockRule(
        "words-for-ratings",
        "A block with words in the rating columns.",
        blocks.has_words_for_ratings,
    ),
    BlockRule(
        "distant-text",
        "A block far below the table that names no failure mode or cause.",
        blocks.is_distant_text,
    ),
    BlockRule("doubtful-block", "Any block that is left.", lambda body, block: True, "warn"),
    SheetRule(
        "summary-by-id",
        "A sheet that collects rows from several others, with the same IDs and ratings.",
        summaries.summary_by_id,
    ),
    SheetRule(
        "extract",
        "A sheet with far fewer columns than others that have all its rows, in the same words.",
        summaries.extract,
    ),
)


def rules_of(kind: type[Kind]) -> list[Kind]:
    return [rule for rule in RULES if isinstance(rule, kind)]
