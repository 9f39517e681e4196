"""The colours of values that name one, such as the green and the yellow of cabs."""

from collections.abc import Sequence

from .vocabulary import plain

_WORDS = {
    "#d65a4e": "red rot rouge rojo rosso vermelho rood",
    "#5ea85f": "green grun vert verde groen",
    "#4a90d0": "blue blau bleu azul blu blauw",
    "#e8c840": "yellow gelb jaune amarillo giallo amarelo geel",
    "#ee9a3c": "orange amber naranja arancione laranja oranje",
    "#8c68c0": "purple violet lila morado viola roxo paars",
    "#ec9cbc": "pink rosa rose roze",
    "#96684a": "brown braun marron marrone castanho bruin",
    "#484848": "black schwarz noir negro nero preto zwart",
    "#dedcd4": "white weiss blanc blanco bianco branco wit",
    "#949494": "grey gray grau gris grigio cinza grijs",
    "#bcc0c6": "silver silber argent plata",
    "#cda838": "gold golden oro",
    "#b87c4c": "bronze",
    "#d8c49c": "beige buff tan",
}
_COLORS = {word: color for color, words in _WORDS.items() for word in words.split()}


def named_colors(labels: Sequence[str]) -> dict[str, str]:
    """Give those labels their colour that name one, if at least two and two thirds of all do.

    Black and White among ethnic groups, or Brown and Green among surnames, are no colours.
    """
    if not 2 <= len(labels) <= 2 * len(_WORDS):
        return {}
    found = {label: _COLORS[word] for label in labels if (word := plain(label)) in _COLORS}
    has_hue = not set(found.values()) <= {_COLORS["black"], _COLORS["white"]}
    is_distinct = len(set(found.values())) == len(found)
    return found if has_hue and is_distinct and len(found) >= max(2, 2 / 3 * len(labels)) else {}
