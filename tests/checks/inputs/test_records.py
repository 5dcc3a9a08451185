import io
from datetime import datetime, timedelta

import numpy as np
import openpyxl
import pytest
import scipy.io
import scipy.signal
import scipy.sparse

from lqgopt.checks import make_record, read_record
from lqgopt.checks.inputs.records import record as limits
from lqgopt.checks.inputs.records import rows
from lqgopt.reference import InputError

from support.damage import damaged_copies

RNG = np.random.default_rng(0)
DATA = np.column_stack([np.arange(20) / 2, RNG.normal(size=20), RNG.normal(1200, 300, 20)]).round(4)
T, U, Y = DATA.T
NAMES = ["time", "u", "Öl"]


def table(delimiter=",", names=NAMES, form="{}", data=DATA):
    lines = [delimiter.join(form.format(x) for x in row) for row in data]
    return "\n".join([delimiter.join(names)] * bool(names) + lines) + "\n"


def with_line(text, number, line):
    lines = text.splitlines()
    lines[number - 1 : number] = [] if line is None else [line]
    return "\n".join(lines)


def written(write):
    write(file := io.BytesIO())
    return file.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, content in sheets.items():
        sheet = book.create_sheet(title)
        for row in content:
            sheet.append(row)
    return written(book.save)


def mat(**variables):
    return written(lambda file: scipy.io.savemat(file, variables))


def read(tmp_path, suffix, content, inputs="2", outputs="3", **options):
    path = tmp_path / f"record.{suffix}"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_record(path, inputs, outputs, **options)


CSV, SHEET = table(), [NAMES, *DATA.tolist()]
GERMAN = table(";", form="{:,.4f}").translate(str.maketrans(",.", ".,"))
NAMED = {
    "clean": ("csv", CSV),
    "aligned": ("dat", table("  ", ["time (s)", "u (V)", "Öl [°C]"], "{:10}")),
    "workbook": ("xlsx", workbook(notes=[["Rig", 3]], run=SHEET)),
    "variables": ("mat", mat(time=T, u=U, Ts=0.5, **{"Öl": Y[:, None]})),
    "npz": ("npz", written(lambda file: np.savez(file, time=T, u=U, Öl=Y))),
    "fields": ("npy", written(lambda f: np.save(f, np.rec.fromarrays(DATA.T, names=NAMES)))),
    "grouped": ("csv", GERMAN),
    "runs of tabs": ("txt", table("\t\t").replace("\t\t", "\t", 2)),
    "tabs": ("tsv", table("\t")),
    "utf-16": ("txt", table("\t").replace("\n", "\r\n").encode("utf-16")),
    "bom": ("csv", CSV.encode("utf-8-sig")),
    "cp1252": ("csv", table(";").replace(".", ",").encode("cp1252")),
    "old mac": ("csv", CSV.replace("\n", "\r")),
    "title": ("csv", "Rig 3, run 2\nRate,100\n\n" + CSV),
    "units": ("csv", CSV.replace("Öl\n", "Öl\ns,V,K\n")),
    "empty rows": ("csv", CSV.replace("\n", ",\n,,,\n\n")),
    "case": ("CSV", CSV.upper()),
    "quoted": ("csv", table(form='"{}"').replace(".", ",")),
    "excel's hint": ("csv", "sep=;\n" + table(";")),
    "savetxt": ("txt", "# made today\n# " + table(" ", form="{:.18e}")),
    "fortran": ("dat", table(" ", form="{:.10E}").replace("E", "D")),
    "aligned commas": ("dat", table(" ", form="{:12}").replace(".", ",")),
    "names with spaces": ("dat", table("   ", ["elapsed time", "u", "Öl"])),
    "notes": ("csv", CSV.replace("Öl", "Öl,note").replace("\n1.0,", ',"a; b, c"\n1.0,')),
    "offset": ("xlsx", workbook(run=[["Title"], [], *([None, *row] for row in SHEET)])),
}
BARE = {
    "csv": ("csv", table(names=[])),
    "title": ("dat", "Run 3 of the rig\n" + table(" ", [])),
    "pandas": ("csv", table(names=["", "0", "1"])),
    "daisy": ("dat", table("\t", [], "{:16.7e}").replace("\n", "\t\n")),
    "npy": ("npy", written(lambda file: np.save(file, DATA))),
    "lying down": ("npy", written(lambda file: np.save(file, DATA.T))),
    "mat": ("mat", mat(data=DATA)),
    "struct": ("mat", mat(run={"time": T, "u": U, "y": Y})),
    "xlsx": ("xlsx", workbook(run=SHEET[1:])),
}


@pytest.mark.parametrize("case", NAMED)
def test_files_as_people_save_them_read_alike_by_name(tmp_path, case):
    record = read(tmp_path, *NAMED[case], "U", "öl")
    assert np.array_equal(np.hstack([record.u, record.y]), DATA[:, 1:])
    assert not record.warnings


@pytest.mark.parametrize(("suffix", "content"), [*NAMED.values(), *BARE.values()], ids=lambda _: "")
def test_they_read_alike_by_position(tmp_path, suffix, content):
    record = read(tmp_path, suffix, content, 2, [3])
    assert np.array_equal(np.hstack([record.u, record.y]), DATA[:, 1:])


def test_a_matrix_is_named_whole_or_by_column(tmp_path):
    content = mat(u=DATA[:, :2], y=Y)
    assert np.array_equal(read(tmp_path, "mat", content, "u", "y").u, DATA[:, :2])
    assert np.array_equal(read(tmp_path, "mat", content, "u2", "y").u[:, 0], U)


def test_rows_past_the_first_chunk_keep_their_numbers(tmp_path, monkeypatch):
    monkeypatch.setattr(rows, "SAMPLE_ROWS", 5)
    monkeypatch.setattr(rows, "_CHUNK_ROWS", 4)
    assert np.array_equal(read(tmp_path, "csv", GERMAN).y[:, 0], Y)
    assert "line 19" in read(tmp_path, "csv", with_line(CSV, 19, "8.5,,1")).warnings[0]


THOUSANDS = "u\ty\tz\n" + "1\t987\t1,012\n2\t1,250\t3\n" * 3
BAD = [
    (
        "tsv",
        table("\t").replace("\t", "\t\t").replace("e\t\t", "e\tv\t"),
        "missing value, most often in v",
    ),
    ("csv", with_line(table(names=[]), 1, "0,x,1"), "line 1, column 2: 'x' is not"),
    ("dat", with_line(table(" "), 6, "2.0    1"), "line 6 has 2 of the 3"),
    ("csv", with_line(CSV, 6, "2.0,1,5,7"), "line 6 has 4 of the 3"),
    ("csv", CSV[:-18], "line 21 has .* cut short"),
    ("csv", CSV + "Total,1,2", "line 22 is a summary"),
    ("csv", CSV.replace(".", ","), "commas may be decimal marks"),
    ("csv", with_line(GERMAN, 6, "2,0;1.234;1"), "line 6, u: '1.234' does not fit"),
    ("csv", with_line(CSV, 6, '2.0,"1,1'), "line 6 has a quotation mark"),
    ("csv", with_line(CSV, 6, "2.0,1_0,1"), "'1_0' is not a number"),
    ("csv", with_line(CSV, 6, "2.0,1e60,1"), "beyond the limit"),
    ("tsv", THOUSANDS, "decimal mark or a thousands separator"),
    ("csv", "1.5," * 1001 + "\n", "more than 1000 columns"),
    ("csv", "1" * 200_000, "longer than the limit"),
    ("csv", CSV.encode("utf-16")[:-1], "cut short"),
    ("csv", "time,u,y\n", "no two columns"),
    ("csv", "", "is empty"),
    ("xlsx", workbook(a=SHEET, b=SHEET), "sheets a, b; choose one"),
    ("xlsx", workbook(a=SHEET)[:-40], "cut short"),
    ("npy", BARE["npy"][1][:-8], "cut short"),
    ("npy", written(lambda file: np.save(file, np.array([{}, {}]))), "pickled"),
    ("npy", written(lambda file: np.save(file, DATA * [1, 1, np.nan])), "most often in column 3"),
    ("mat", mat(t=T, u=U[1:], y=Y), "u has 19 samples where t has 20"),
]


@pytest.mark.parametrize(("suffix", "content", "message"), BAD, ids=[case[2] for case in BAD])
def test_bad_files_are_refused_by_name_place_and_cause(tmp_path, suffix, content, message):
    with pytest.raises(InputError, match=f"record.{suffix}: .*{message}"):
        read(tmp_path, suffix, content)


@pytest.mark.parametrize(
    ("content", "inputs", "message"),
    [
        (CSV, "tiem", "did you mean 'time'"),
        (CSV, "0", "from 1 to 3"),
        (CSV, "2-1", "lower end first"),
        (CSV, "2-9", "no column 9"),
        (CSV, "3", "chosen twice"),
        (CSV, "", "no input column"),
        (table(names=["u (V)", "u (A)", "y"]), "u", "columns 1 and 2"),
        (table(names=[]), "u", "no header"),
    ],
    ids=lambda value: value[:12],
)
def test_a_column_that_cannot_be_meant_is_refused(tmp_path, content, inputs, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, "csv", content, inputs)


def test_options_settle_what_is_ambiguous(tmp_path):
    assert read(tmp_path, "tsv", THOUSANDS, decimal=".").y[0, 0] == 1012
    assert read(tmp_path, "tsv", THOUSANDS, decimal=",").y[0, 0] == 1.012
    assert len(read(tmp_path, "csv", with_line(CSV, 6, None), time="none").y) == 19
    assert len(read(tmp_path, "xlsx", workbook(a=SHEET, b=SHEET[:9]), sheet="B").y) == 8
    assert len(read(tmp_path, "csv", "2024,3,1\n" + CSV, skip=1).y) == 20
    russian = table(names=["t", "ток", "y"]).encode("cp1251")
    assert read(tmp_path, "csv", russian, "ТОК", encoding="cp1251").input_names == ("ток",)


def test_an_empty_row_is_reported_where_no_time_column_clears_it(tmp_path):
    content = with_line(table(names=["u", "y"], data=DATA[:, 1:]), 6, ",")
    record = read(tmp_path, "csv", content, "u", "y")
    assert record.breaks == (4,)
    assert "before line 7" in record.warnings[0]
    spaced = table(names=["u", "y"], data=DATA[:, 1:]).replace("\n", "\n\n")
    assert not read(tmp_path, "csv", spaced, "u", "y").breaks


def stamped(form, rows=range(20), names="when,u,y\n"):
    """Every 20 minutes, across the end of a month."""
    start, step = datetime(2024, 3, 31, 22), timedelta(minutes=20)
    return names + "".join(f"{start + k * step:{form}},{U[k]},{Y[k]}\n" for k in rows)


SPARSE = [0, 1, 3, 4, 7, 9, 10, 11, 13, 16, 17, 19]
FIFTH = [*range(4), *range(5, 20)]
MENDED = {
    "empty cell": ("csv", with_line(CSV, 6, "2.0,,1"), FIFTH, "missing value (line 6)"),
    "nan": ("csv", with_line(CSV, 6, "2.0,1,NaN"), FIFTH, "missing value (line 6)"),
    "excel's error": ("csv", with_line(CSV, 6, "#N/A,#N/A,#N/A"), FIFTH, "missing value (line 6)"),
    "first row": ("csv", with_line(CSV, 2, "0,NA,NA"), range(1, 20), "missing value (line 2)"),
    "sheet": ("xlsx", workbook(a=[*SHEET, [10, None, 1]]), range(20), "missing value (row 22)"),
    "array": ("mat", mat(t=T, u=np.where(T == 2, np.inf, U), y=Y), FIFTH, "value (row 5)"),
    "lost row": ("csv", with_line(CSV, 6, None), FIFTH, "steps of 0.5 (line 6)"),
    "empty row": ("csv", with_line(CSV, 6, ",,"), FIFTH, "steps of 0.5 (line 7)"),
    "many gaps": ("csv", table(names=[], data=DATA[SPARSE]), SPARSE, "7 unbroken stretches"),
    **{
        form: ("csv", stamped(form, SPARSE), SPARSE, "when has gaps in its steps of 1200")
        for form in ["%FT%TZ", "%d.%m.%Y %R", "%m/%d/%y %I:%M:%S %p", "%Y/%m/%d %R", "%d-%b-%Y %T"]
    },
    "aligned": ("dat", stamped("%F %R", FIFTH).replace(",", " "), FIFTH, "has gaps"),
    "newest first": ("csv", table(data=DATA[::-1]), range(20), "newest row is first"),
    "and bare": ("csv", table(names=[], data=DATA[FIFTH[::-1]]), FIFTH, "newest row is first"),
    "and dated": ("csv", stamped("%F %T", SPARSE[::-1], ""), SPARSE, "newest row is first"),
    "start twice": ("csv", CSV.replace("l\n", "l\n0,0,0\n"), range(20), "repeated (line 2)"),
    "row twice": (
        "csv",
        table(data=DATA[sorted([8, *range(20)])]),
        range(20),
        "repeated (line 10)",
    ),
}


@pytest.mark.parametrize("case", MENDED)
def test_gaps_and_order_are_mended_and_said(tmp_path, case):
    suffix, content, kept, message = MENDED[case]
    record = read(tmp_path, suffix, content)
    assert np.array_equal(np.hstack([record.u, record.y]), DATA[list(kept), 1:])
    assert record.breaks == tuple(np.flatnonzero(np.diff(kept) > 1) + 1)
    assert message in " ".join(record.warnings)


@pytest.mark.parametrize(
    ("name", "first", "message"),
    [
        ("time", RNG.exponential(size=20).cumsum(), "irregular steps"),
        ("time", T // 2, "does not rise at each row"),
        ("setpoint", -T, "newest row may be first"),
    ],
)
def test_a_doubtful_time_column_changes_nothing_but_is_named(tmp_path, name, first, message):
    record = read(tmp_path, "csv", table(names=[name, "u", "y"], data=np.c_[first, U, Y]))
    assert (record.u[:, 0].tolist(), record.breaks) == (U.tolist(), ())
    assert message in record.warnings[0]


def test_ranges_and_a_header_among_the_skipped_lines(tmp_path):
    assert np.array_equal(read(tmp_path, "csv", CSV, "1-2").u, DATA[:, :2])
    assert read(tmp_path, "csv", table(names=["t", "1-2", "y"]), "1-2").input_names == ("1-2",)
    for suffix, content in [NAMED["clean"], NAMED["aligned"], NAMED["workbook"]]:
        assert np.array_equal(read(tmp_path, suffix, content, "u", "öl", skip=2).u[:, 0], U[1:])


def octave_text(**variables):
    return "# Created by Octave 7.3.0\n" + "".join(
        f"# name: {name}\n# type: matrix\n# rows: {len(X)}\n# columns: {X.shape[1]}\n"
        f"{table(' ', [], data=X)}\n\n"
        for name, X in variables.items()
    )


def save_ascii(*variables):
    return "".join(table("", [], " {:.8e}", X) for X in variables)


def test_variables_are_not_stacked_and_others_do_not_matter(tmp_path):
    u, y, longer = DATA[:, :2], DATA[:, 1:], np.ones((50, 3))
    for suffix, content in [
        ("txt", octave_text(u=u, y=y)),
        ("mat", octave_text(big=longer, y=y, u=u)),
        ("mat", mat(U=longer, u=scipy.sparse.csc_array(u), note="run 3", y=y)),
    ]:
        record = read(tmp_path, suffix, content, "u", "y")
        assert np.array_equal(np.hstack([record.u, record.y]), np.hstack([u, y]))


@pytest.mark.parametrize(
    "variables", [[DATA], [DATA.T], [DATA[:, :2], DATA[:, 2:]], [np.eye(1), DATA]], ids=len
)
def test_save_ascii_is_read_under_any_name(tmp_path, variables):
    record = read(tmp_path, "mat", save_ascii(*variables))
    assert np.array_equal(np.hstack([record.u, record.y]), DATA[:, 1:])


def test_two_variables_of_one_width_from_save_ascii_are_suspected(tmp_path):
    u = np.random.default_rng(1).normal(size=(200, 2))
    y = scipy.signal.lfilter([0, 1], [1, -0.7], u, axis=0)
    assert "one under the other" in read(tmp_path, "txt", save_ascii(u, y), 1, 2).warnings[0]
    assert not read(tmp_path, "txt", save_ascii(np.hstack([u, y])), 1, 3).warnings


def test_missing_values_in_arrays_break_the_record():
    for u in ([1, None, 2], np.ma.masked_equal([1, 3, 2], 3)):
        record = make_record(u=u, y=[4, 5, 6])
        assert (record.y.tolist(), record.breaks) == ([[4], [6]], (1,))


def test_numbers_taken_for_a_title_are_reported(tmp_path):
    (warning,) = read(tmp_path, "csv", "Gain,1,2\n" + CSV).warnings
    assert "from line 3 on. Line 1" in warning


def test_the_sample_limit_holds_for_text_and_arrays(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_SAMPLES", 19)
    for case in ("csv", "npy"):
        with pytest.raises(InputError, match="limit of 19 samples"):
            read(tmp_path, *BARE[case])


@pytest.mark.parametrize("case", list(NAMED)[:7])
def test_damaged_files_are_read_or_refused(tmp_path, case):
    suffix, content = NAMED[case]
    refused = 0
    for copy in damaged_copies(content.encode() if isinstance(content, str) else content, 150):
        try:
            record = read(tmp_path, suffix, copy)
        except InputError:
            refused += 1
        else:
            assert np.isfinite(np.hstack([record.u, record.y])).all()
    assert refused > 30


@pytest.mark.parametrize(
    ("u", "message"),
    [
        ([1, 2], "u has 2 samples and y has 3"),
        ([1, 1e60, 2], "u, row 2, column 1"),
        ([[1], [1, 2], [3]], "equal length"),
        ([1j, 2, 3], "real numbers"),
        (np.zeros((3, 101)), "time must run down the rows"),
    ],
)
def test_bad_arrays_are_refused(u, message):
    with pytest.raises(InputError, match=message):
        make_record(u=u, y=[1, 2, 3])


@pytest.mark.parametrize("clock", ["t", "t (s)", "Elapsed (s)"])
def test_the_letter_case_tells_a_temperature_from_the_clock(clock, tmp_path):
    data = np.column_stack([np.arange(19), np.delete(DATA, 7, axis=0)])
    (tmp_path / "log.csv").write_text(table(names=["sample", clock, "u", "T (K)"], data=data))
    record = read_record(tmp_path / "log.csv", "u", "T")
    assert record.y.ravel().tolist() == data[:, 3].tolist()
    assert list(record.breaks) == [7]
