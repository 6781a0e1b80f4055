"""The colours that reports and templates share."""

NAVY = "1F3864"
BLUE = "2F75B5"
ORANGE = "D9730D"
GREEN = "3B8754"
RED = "B3261E"
PURPLE = "8E6BB5"
GREY = "6B6B6B"
RULE = "D9D9D9"
PALE = "EAF1F9"
INPUT = "FFF8DC"
FORMULA = "F2F2F2"
# Light enough for a figure to be read on them.
SKY, SAND, MINT, LILAC = "9DC3E6", "F8CB8B", "A9D8A9", "CDB9E0"
# From the busiest zone of a rack to the quietest.
ZONES = (
    "B3261E",
    "EE8A2B",
    "F6D55C",
    "7FBF7B",
    "2F75B5",
    "A9CCE8",
    "8E6BB5",
    "E3B5D5",
    "6B6B6B",
    "D0D0D0",
)
