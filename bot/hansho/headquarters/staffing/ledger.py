from hansho.records import Ledger


class Staffing(Ledger):
    def roll_calls(self) -> list[dict[str, object]]:
        return []
