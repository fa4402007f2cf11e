"""The named colours, in light and dark.

On time, at risk and late are blue-green, amber and magenta-red, which stay apart for the
colour-blind. Each also has a word or a shape wherever it is shown.
"""

from msgspec import Struct


class Palette(Struct, frozen=True, kw_only=True):
    is_dark: bool

    # Backgrounds
    window: str
    panel: str
    hover: str
    selected: str
    border: str

    # Readable on every background, and on land.
    text: str
    muted: str
    accent: str
    on_time: str
    at_risk: str
    late: str
    practice: str

    #: Text on a fill of accent, practice or one of the three states.
    on_accent: str
    disabled: str

    # Timeline
    driving_empty: str
    driving_loaded: str

    # Map
    land: str
    water: str
    park: str
    building: str
    street_minor: str
    street_major: str
    street_casing: str
    map_label: str
    map_halo: str
    vehicle: str


LIGHT = Palette(
    is_dark=False,
    window="#f3f5f8",
    panel="#ffffff",
    hover="#eef1f6",
    selected="#e5eeff",
    border="#d8dde5",
    text="#18202c",
    muted="#586474",
    accent="#1a5ad7",
    on_time="#0b6e63",
    at_risk="#935c00",
    late="#a8123e",
    practice="#6b3fc4",
    on_accent="#ffffff",
    disabled="#9aa4b2",
    driving_empty="#c3ccd9",
    driving_loaded="#566781",
    land="#f1f0ec",
    water="#c5dbea",
    park="#d8e7d0",
    building="#e2e0da",
    street_minor="#ffffff",
    street_major="#fdf6df",
    street_casing="#d2cfc7",
    map_label="#525a66",
    map_halo="#ffffff",
    vehicle="#27344a",
)

DARK = Palette(
    is_dark=True,
    window="#11151c",
    panel="#1a1f28",
    hover="#242b37",
    selected="#1f3050",
    border="#313a48",
    text="#e8ecf2",
    muted="#9ca8b8",
    accent="#78abff",
    on_time="#5fd6c6",
    at_risk="#f7c244",
    late="#ff7088",
    practice="#bda2ff",
    on_accent="#0d1219",
    disabled="#5f6a79",
    driving_empty="#414c5e",
    driving_loaded="#93a4be",
    land="#1c2129",
    water="#101c2b",
    park="#1b2c26",
    building="#262c36",
    street_minor="#343c49",
    street_major="#4a5464",
    street_casing="#151920",
    map_label="#a9b3c2",
    map_halo="#151920",
    vehicle="#dfe6f0",
)
