from orangecontrib.catviz.spreadsheet import as_html
from tests.tables import Text, table


def test_a_copied_number_has_a_value_that_no_decimal_mark_changes():
    page = as_html(table(name=Text(["1.234", "=1+1"]), share=[1.234, None]))
    assert page.count('x:num="1.234" sdval="1.234"') == page.count("x:num") == 1
    assert '@">1.234</td>' in page and '@">=1+1</td><td></td>' in page
