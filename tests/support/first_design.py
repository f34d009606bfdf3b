"""The steps of docs/first-design.md, done with mouse and keys."""

from PySide6.QtCore import Qt

from support.user import CTRL


def follow(user):
    """Stops after each step, with the name of its picture if it has one."""
    window = user.window

    def settle(name=""):
        user.press(Qt.Key.Key_Escape)
        user.press(Qt.Key.Key_F)
        user.wait_for_results()
        return name

    user.will_answer("Cameroon")
    user.press(Qt.Key.Key_N, CTRL)
    user.place("Busbar", (0, 0))
    user.enter(id="Main")
    x, y = user.design.by_id["Main"].at
    user.place("Incomer", (x + 4, y))
    yield settle("first-grid")

    user.will_answer("2")
    user.place("N+1 generator plant", (x + 22, y))
    window.analyser.choose_point("Main")
    yield settle()

    user.will_answer("")
    user.place("UPS with bypass", (x + 12, y))
    settle()
    user.click("UPSOut1")
    user.type_names("lv br", "it")
    settle()
    user.double_click("IT1")
    yield settle("first-load")

    user.press(Qt.Key.Key_I)
    user.click("Utility1")
    user.wait_until(lambda: window.what_if.moment)
    yield "first-what-if"

    user.press(Qt.Key.Key_Escape)
    user.open_tab("Review")
    review = user.panel("review")
    review.open_page("advice")
    user.wait_until(lambda: not review.runner.stale and not review.runner.busy)
    yield settle("first-review")

    user.open_tab("Review")
    user.will_answer("site", "site")
    user.press(Qt.Key.Key_S, CTRL)
    window.menus.by_id["report"].trigger()
    user.wait_until(lambda: not window.exports.busy)
