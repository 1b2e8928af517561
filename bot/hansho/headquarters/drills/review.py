from hansho.headquarters.turn import Turn


def review(turn: Turn) -> None:
    pass
