"""The CALMA reader: the public folders, files as people save them, and damaged ones."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fapdc

FILES = {
    "dom.txt": "1 4 16 30 254 268\n",
    "var.txt": "1 1\n2 1\n7 1 30 0\n8 1 16 2\n",
    "ctr.txt": "1 2 D = 238 0\n1 7 C > 56 3\n2 8 L > 10\n",
    "cst.txt": "a3 = 10\nb2 = 5\n",
}


def write(folder, changes=(), encoding="utf-8"):
    for name, text in (FILES | dict(changes)).items():
        (folder / name).write_bytes(text.encode(encoding))
    return folder


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_untidy_files_read_like_clean_ones(tmp_path, encoding):
    clean = fapdc.read(write(tmp_path))
    untidy = {
        name: "Réseau d'essai\r\n\r\n" + text.upper().replace(" ", "\t").replace("\n", " \r\n\r\n")
        for name, text in FILES.items()
    }
    assert fapdc.read(write(tmp_path, untidy, encoding)) == clean


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("dom.txt", "1 4 16 30", r"dom.txt:1: expected a domain's number"),
        ("var.txt", "1 1\n2 9", r"var.txt:2: there is no domain 9"),
        ("var.txt", "1 1\n1 1", r"var.txt:2: link 1 is listed twice"),
        ("var.txt", "3\n1 1\n2 1", r"var.txt:1: announces 3 lines"),
        ("ctr.txt", "1 2 D = 238\n1 5 C > 3", r"ctr.txt:2: there is no link 5"),
        ("ctr.txt", "1 2 D < 238", r"ctr.txt:1: expected two links"),
        ("ctr.txt", "1 2 D > x", r"ctr.txt:1: the distance should be a number"),
        ("cst.txt", "b2 = 5", r"ctr.txt:2: this line needs the weight a3.*--weights"),
    ],
)
def test_errors_name_file_line_and_cause(tmp_path, name, text, message):
    with pytest.raises(fapdc.InputError, match=message):
        fapdc.read(write(tmp_path, {name: text}))


@given(
    st.sampled_from(list(FILES)),
    st.integers(0, 45),
    st.integers(0, 5),
    st.text("0189 -.e>=\na\0", max_size=4),
)
def test_damage_gives_a_problem_or_an_input_error(tmp_path, name, at, cut, junk):
    try:
        assert fapdc.read(write(tmp_path, {name: FILES[name][:at] + junk + FILES[name][at + cut :]})).allowed
    except fapdc.InputError as error:
        assert str(tmp_path) in str(error)


def test_every_public_folder_reads(data):
    folders = [p for group in ("calma", "rlfap-course") for p in (data / group).iterdir() if p.is_dir()]
    problems = {folder.name: fapdc.read(folder) for folder in folders}
    assert len(problems["scen06"].allowed) == 200
    assert len(problems["scen06"].separations) + len(problems["scen06"].distances) == 1322
    objectives = {name: problems[name].objective for name in ("scen02", "scen06", "2-f24")}
    assert objectives == {"scen02": "order", "scen06": "interference", "2-f24": "feasibility"}
    assert problems["graph07"].current["182"] not in problems["graph07"].allowed["182"]


def test_public_variants(data):
    with pytest.raises(fapdc.InputError, match="--weights"):
        fapdc.read(data / "calma-variants/graph05-no-weights")
    weights = {"a1": 1000, "a2": 100, "a3": 10, "a4": 1}
    upper = fapdc.read(data / "calma-variants/scen06-upper-case", weights=weights)
    assert upper.separations == fapdc.read(data / "calma/scen06").separations


@pytest.mark.parametrize(("name", "record"), [("scen09", 15571), ("graph05", 221), ("CELAR6-SUB0", 159)])
def test_public_optima_are_proved(data, name, record):
    result = fapdc.solve(data / "calma" / name, iterations=500, workers=2)
    assert (result.status, result.objective) == ("optimal", record)
