"""Colours and sizes. A phone shows the picture at about 40%, so no type is meant to be under 28."""

WIDTH = 900
MARGIN = 20
TEXT = 30
SMALL = 28

INK = "#1d1c1d"
QUIET = "#55555a"
GRID = "#00000018"
FRAME = "#9a9aa0"
WATER = "#0041ff"
RAIN = "#218cff"
GAP = "#70707838"
CAUTION = "#b34700"

# The national colours of the alert levels: fill, the type on it, and a tint for the water above the mark.
LEVELS = {
    1: ("#ffffff", INK, "#ffffff"),
    2: ("#f2e700", INK, "#fffde3"),
    3: ("#ff2800", "#ffffff", "#ffebe6"),
    4: ("#aa00aa", "#ffffff", "#f6e6f6"),
    5: ("#0c000c", "#ffffff", "#dfc4e4"),
}
