"""Choosing the language."""

from cutline.engine.text.translation import current_language
from cutline.gui.settings import preferences
from cutline.gui.widgets import prompts


def test_another_language_is_announced_in_it_and_waits_for_the_next_start(user, monkeypatch):
    told = []
    monkeypatch.setattr(
        prompts, "inform", lambda _, words: told.append((words, current_language()))
    )
    user.window.menus.by_id["language_fr"].trigger()
    ((words, spoken),) = told
    assert ("français" in words, spoken, preferences.language()) == (True, "en", "fr")
