"""A row has one number, however its worksheet is exported."""

import csv


def test_a_sorted_or_filtered_export_keeps_the_numbers_of_the_form(worksheet, filled, client_as):
    client = client_as("viewer")

    def numbers(query):
        data = client.get(f"{worksheet.get_absolute_url()}rows.csv?{query}").getvalue()
        lines = csv.DictReader(data.decode("utf-8-sig").splitlines())
        return {line["Cause"]: line["No."] for line in lines}

    in_form = numbers("sort=form")
    assert list(in_form.values()) == [str(n) for n in range(1, len(in_form) + 1)]
    by_rpn = numbers("sort=rpn")
    assert list(by_rpn) != list(in_form)
    assert by_rpn == in_form
    assert numbers("q=motor") == {"Motor burns": in_form["Motor burns"]}
