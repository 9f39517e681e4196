"""Words that mean the same in any table. They are written as `plain` gives them."""

import re
import unicodedata

from .cells import fold

#: The errors of a spreadsheet, in any language: #N/A, #DIV/0!, #WERT!, #NAME?, Err:502.
SPREADSHEET_ERROR = re.compile(r"#(?:N/?[ADVB]|[A-Z¡¿][A-ZÜ/0.]{1,9}[!?]|#{2,})|Err:\d{3}")
#: What people write in place of a number or a date.
NO_VALUE = frozenset(
    "|n/a|na|n.a.|n.a|n/d|nd|nan|nat|null|nil|none|missing|unknown|not available|not applicable"
    "|no data|k.a.|-|--|---|–|—|?|??|.|..|...|*|:|\\n".split("|")
)
#: What a box that was ticked, or was not, is exported as.
TICKED = frozenset({"1", "1.0", "true", "checked", "selected", "on"})
UNTICKED = frozenset({"0", "0.0", "false", "unchecked", "not selected", "unselected", "off"})
TICKS = TICKED | {"x", "y", "yes", "ja", "oui", "si", "✓", "✔", "☑", "√", "○"}

MONTHS = (
    "january february march april may june july august september october november december",
    "januar februar marz april mai juni juli august september oktober november dezember",
    "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
    "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro",
    "januari februari maart april mei juni juli augustus september oktober november december",
)
WEEKDAYS = (
    "monday tuesday wednesday thursday friday saturday sunday",
    "montag dienstag mittwoch donnerstag freitag samstag sonntag",
    "lundi mardi mercredi jeudi vendredi samedi dimanche",
    "lunes martes miercoles jueves viernes sabado domingo",
    "lunedi martedi mercoledi giovedi venerdi sabato domenica",
    "segunda-feira terca-feira quarta-feira quinta-feira sexta-feira sabado domingo",
    "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
    "月曜日 火曜日 水曜日 木曜日 金曜日 土曜日 日曜日",
    "星期一 星期二 星期三 星期四 星期五 星期六 星期日",
)

#: Words in a column's name that say that it holds an amount or a time, and no code.
QUANTITIES = frozenset(
    "age amount area balance budget cost count day distance duration fee height hour income length "
    "minute month pay period population price quantity rank rent revenue salary sales score second "
    "size step sum time timestamp total value wage week weight year".split()
)


def plain(text: str) -> str:
    """Fold a text, and drop its accents."""
    letters = unicodedata.normalize("NFD", fold(text))
    return re.sub("[\u0300-\u036f]", "", letters)


def place_in(names: str, word: str) -> int | None:
    """Find the one of the spaced `names` that `word` is, or is short for."""
    word = word.removesuffix(".")
    if len(word) < 2 and word.isascii():
        return None
    places = [at for at, name in enumerate(names.split()) if name.startswith(word)]
    return places[0] if len(places) == 1 else None


def names_quantity(words: list[str]) -> bool:
    return any(word in QUANTITIES or word.removesuffix("s") in QUANTITIES for word in words)
