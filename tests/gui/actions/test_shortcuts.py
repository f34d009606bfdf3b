"""The keyboard shortcuts of the actions."""


def test_no_two_actions_share_a_key(user):
    keys = [
        key.toString() for action in user.window.menus.by_id.values() for key in action.shortcuts()
    ]
    assert len(keys) == len(set(keys)) > 10
