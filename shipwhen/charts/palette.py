"""Colours for the tones of marks.

The hues are Okabe and Ito's colour-blind safe set, moved to middle lightness so that one palette
shows on a white page and on a dark one.
"""

_BLUE = "#2478C8"
_AMBER = "#D99000"
_GREEN = "#009E73"
_PINK = "#CC6BA5"
_VERMILION = "#CC4614"
_SKY = "#45AEE0"
_OLIVE = "#7F7420"
_SLATE = "#6B7787"
_GREY = "#98A0AA"

TONES = {
    "found": _SLATE,
    "forecast": _BLUE,
    "advice": _AMBER,
    "planned": _PINK,
    "alarm": _VERMILION,
    "good": _GREEN,
    "muted": _GREY,
    **{
        f"series-{index}": colour
        for index, colour in enumerate(
            (_BLUE, _AMBER, _GREEN, _PINK, _VERMILION, _SKY, _OLIVE, _GREY)
        )
    },
}

# Viridis, from low to high: its lightness rises evenly for every kind of colour vision.
SURFACE = ("#440154", "#3B528B", "#21918C", "#5EC962", "#FDE725")

# Each is dark enough to be read as text on white.
VERDICTS = {
    "ship": "#00795A",
    "wait": "#A86400",
    "no-date": "#B93C10",
    "too-little-data": "#55606E",
}

INK = "#1B2430"
SOFT_INK = "#55606E"
GRID = "#E3E7EC"

BAND_OPACITY = 0.16
STRONG_BAND_OPACITY = 0.3
SPAN_OPACITY = 0.16
BAR_OPACITY = 0.7
RANGE_OPACITY = 0.5


def translucent(tone: str, opacity: float) -> str:
    """The tone as a CSS colour that lets the background through."""
    red, green, blue = bytes.fromhex(TONES[tone][1:])
    return f"rgba({red},{green},{blue},{opacity})"


def ink_on(tone: str) -> str:
    """The colour for text written on a patch of this tone."""
    return "#FFFFFF" if TONES[tone] in (_BLUE, _VERMILION, _OLIVE, _SLATE) else "#10151C"
