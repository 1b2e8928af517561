from hansho.records import Ledger


class Picture(Ledger):
    pass
