"""Order, span, the largest frequency and feasibility, and the GSM networks of COST 259."""

import fapdc
from benchmarks.fap_peers import PEERS
from benchmarks.harness import Row, Sheet, data, isolated, records, solved

SECONDS = {"calma/": 10, "rlfap-course/": 10, "colouring/": 30, "philadelphia": 60, "cost259/": 60}
PEER_SAMPLE = {
    ("calma/scen11", "order"),
    ("calma/graph04", "span"),
    ("rlfap-course/3-f11", "feasibility"),
    ("colouring/GEOM70a.col", "max"),
    ("cost259/Swisscom.scen", "interference"),
}


def read(record: dict[str, str]) -> fapdc.Problem:
    options = {"demands": False} if record["path"].startswith("colouring/") else {}
    return fapdc.read(data(record["path"]), objective=record["objective"], **options)


def ours(record: dict[str, str], seconds: float) -> Row:
    """The colouring and Philadelphia runs stop at the record; the others only at a proof."""
    stops = record["path"].startswith(("colouring/", "philadelphia"))
    return solved(read(record), time_limit=seconds, target=float(record["value"]) if stops else None)


def theirs(peer: str, record: dict[str, str], seconds: float) -> Row:
    return PEERS[peer](read(record), seconds)


def run(sheet: Sheet) -> None:
    for prefix, seconds in SECONDS.items():
        for record in records(prefix):
            if prefix == "calma/" and record["objective"] == "interference":
                continue
            key = {"instance": record["path"], "objective": record["objective"], "record": record["value"]}
            sheet.measure(key | {"solver": "fapdc"}, isolated, ours, record, seconds)
            for peer in PEERS if (record["path"], record["objective"]) in PEER_SAMPLE else ():
                sheet.measure(key | {"solver": peer}, theirs, peer, record, seconds)
