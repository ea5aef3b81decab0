import pytest
from PyQt6.QtCore import Qt

from tests.driver import wait_until


@pytest.fixture
def tab(ui):
    ui.wait_for_kernels()
    return ui.show_tab("catalogue")


def column(tab, title):
    header, *rows = tab.table.table.records()
    place = next(k for k, text in enumerate(header) if text.startswith(title))
    return [row[place] for row in rows]


def test_hazardous_asteroids_are_one_step(ui, tab):
    tab.controls.presets.actions()[0].trigger()
    ui.settle()
    moids = list(map(float, column(tab, "MOID")))
    assert moids == sorted(moids) and moids[-1] <= 0.05 and max(map(float, column(tab, "H"))) <= 22
    assert "99942 Apophis (2004 MN4)" in column(tab, "Object")


def test_keys_preview_and_a_click_opens(ui, tab):
    ui.click_row(tab.table, 2)
    names = column(tab, "Object")
    assert ui.analysis.pair.names == (names[2], "Earth")
    assert ui.analysis.moid.distance == pytest.approx(float(column(tab, "MOID")[2]), abs=1e-14)
    for _ in range(3):
        ui.key(Qt.Key.Key_Down)
    ui.settle()
    assert tab.preview.view.scene.legend[0].text == names[5] != ui.analysis.pair.names[0]
    ui.key(Qt.Key.Key_Return)
    assert ui.workspace.pair.names[0] == names[5]


def test_sorting_and_filtering(ui, tab):
    ui.set("catalogue", source="comets", below_au="")
    ui.type_into(tab.filter.entry, "halley I>90")
    assert column(tab, "Object") == ["1P/Halley"] and abs(float(column(tab, "less")[0])) < 1e-5
    ui.type_into(tab.filter.entry, "moid<x")
    assert "not a number" in tab.remarks.texts[0]
    tab.table.setFocus()
    for _ in range(2):
        ui.key(Qt.Key.Key_4)
        ui.settle()
    angles = list(map(float, column(tab, "I")))
    assert len(angles) > 3000 and angles == sorted(angles, reverse=True)


def test_a_long_screen_waits_and_cancel_keeps_what_was_found(ui, tab):
    ui.set("catalogue", against="all")
    assert tab.page is None and "Start" in tab.results.text.text()
    tab.study.button.click()
    wait_until(lambda: tab.page and len(tab.page.order))
    ui.click(ui.at(tab.study.task.cancel_button))
    assert (
        tab.status.text().startswith("Cancelled")
        and tab.table.table.length == tab.page.found.funnel.close
    )


def test_a_bad_setting_leaves_no_old_result(ui, tab):
    ui.type_into(tab.controls.faintest.entry, "bright")
    assert tab.page is None and "'bright' is not a number" in tab.results.text.text()
    ui.set("catalogue")
    ui.open("GEO", "q=7000,e=0")
    assert "one centre" in tab.results.text.text()
