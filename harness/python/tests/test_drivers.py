"""Public drivers, unmodified, dot for dot."""

import random

import adafruit_st7565
import ks07xx
import pytest
from luma.lcd.device import st7567, uc1701x
from PIL import Image


def scatter():
    """Dots with no symmetry, so that no mirror or shift of them looks the same."""
    chance = random.Random(27)
    return {(x, y) for x in range(128) for y in range(64) if chance.random() < 0.4}


def lit(display):
    """(SEG, COM) of each lit pixel."""
    picture = display.picture()
    assert {share for row in picture for share in row} == {0, 1}
    return {(seg, com) for com, row in enumerate(picture) for seg, on in enumerate(row) if on}


@pytest.mark.parametrize(("driver", "part"), [(st7567, "st7567"), (uc1701x, "uc1701x")])
def test_luma(driver, part):
    display = ks07xx.Display(part)
    device = driver(display, backlight=lambda on: None)
    image = Image.new("1", device.size)
    for dot in scatter():
        image.putpixel(dot, 1)
    device.display(image)
    # Both start at column 4 and mirror the columns, so x = 0 is SEG 127.
    assert lit(display) == {(127 - x, y) for x, y in scatter()}
    assert display.warnings == []
    device.cleanup()
    assert not any(map(any, display.picture()))


def test_adafruit(monkeypatch):
    monkeypatch.setattr("time.sleep", lambda _: None)
    display = ks07xx.Display("st7565r")
    spi = ks07xx.SpiBus(display)
    driver = adafruit_st7565.ST7565(spi, spi.rs, spi.cs, spi.resetb)
    for x, y in scatter():
        driver.pixel(x, y, 1)
    driver.show()
    # It starts at column 0 and mirrors the columns, so x = 0 is SEG 131.
    assert lit(display) == {(131 - x, y) for x, y in scatter()}
    assert display.warnings == []
