from hansho.records import Ledger


class Drills(Ledger):
    pass
