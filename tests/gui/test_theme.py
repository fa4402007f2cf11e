from itertools import combinations

import numpy as np
import pytest

from gui.theme import DARK, LIGHT

both_themes = pytest.mark.parametrize("palette", [LIGHT, DARK], ids=["light", "dark"])
MEANINGS = ("accent", "on_time", "at_risk", "late", "practice")


def luminance(colour):
    channels = np.array(list(bytes.fromhex(colour[1:]))) / 255
    linear = np.where(channels <= 0.04045, channels / 12.92, ((channels + 0.055) / 1.055) ** 2.4)
    return linear @ (0.2126, 0.7152, 0.0722)


def contrast(palette, *names):
    darker, lighter = sorted(luminance(getattr(palette, name)) for name in names)
    return (lighter + 0.05) / (darker + 0.05)


@both_themes
def test_text_has_a_contrast_of_four_and_a_half_wherever_it_is_drawn(palette):
    backgrounds = ("window", "panel", "hover", "selected", "land")
    pairs = [(text, behind) for text in ("text", "muted", *MEANINGS) for behind in backgrounds]
    pairs += [("on_accent", fill) for fill in (*MEANINGS, "muted")]
    pairs += [("map_label", behind) for behind in ("map_halo", "land", "water", "park")]
    assert [pair for pair in pairs if contrast(palette, *pair) < 4.5] == []


@both_themes
def test_the_states_differ_in_more_than_red_against_green(palette):
    def blueness(name):
        red, green, blue = bytes.fromhex(getattr(palette, name)[1:])
        return blue - (red + green) / 2

    for a, b in combinations(("on_time", "at_risk", "late"), 2):
        assert abs(blueness(a) - blueness(b)) > 40 or contrast(palette, a, b) > 1.2, (a, b)
