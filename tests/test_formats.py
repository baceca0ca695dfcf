"""Binary files, JSON layouts, and points on standard input."""

import io
import json
import os
import select
import subprocess
import sys
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy import io as scipy_io
from scipy import stats

import exacteig as ee
from exacteig.verify import audit_file, table

from .test_reading import FRAME, VALUES, XS, lines, read

X, SF = np.array(XS), np.array(VALUES)


def saved(save):
    save(stream := io.BytesIO())
    return stream.getvalue()


def workbook(*sheets):
    book = openpyxl.Workbook()
    for index, rows in enumerate(sheets):
        sheet = book.create_sheet() if index else book.active
        for row in rows:
            sheet.append(row)
    return saved(book.save)


def octave(name, values):
    head = f"# name: {name}\n# type: matrix\n# rows: {len(values)}\n# columns: 1\n"
    return head + "".join(f" {value!r}\n" for value in values) + "\n\n"


NAMED = {
    "xlsx": saved(FRAME.to_excel),
    "xlsx with a title": saved(lambda f: FRAME.to_excel(f, startrow=3, startcol=2, index=False)),
    "xlsx after a cover": workbook([["My results"]], [["x", "sf"], *zip(XS, VALUES, strict=True)]),
    "npz": saved(lambda f: np.savez(f, x=X, sf=SF, n=4)),
    "compressed npz": saved(lambda f: np.savez_compressed(f, x=X, sf=SF[:, None])),
    "structured npy": saved(lambda f: np.save(f, FRAME.to_records(index=False))),
    "mat": saved(lambda f: scipy_io.savemat(f, {"x": X, "sf": SF, "title": "run"})),
    "compressed mat": saved(
        lambda f: scipy_io.savemat(f, {"r": {"x": X, "sf": SF}}, do_compression=True)
    ),
    "octave": "# Created by Octave 7.3.0\n" + octave("x", XS) + octave("sf", VALUES),
    "json by columns": json.dumps({"x": XS, "sf": VALUES, "n": 4}),
    "json lines": lines('{{"x": {x}, "sf": {v}}}'),
    "labelled rows": f"x,{','.join(map(str, XS))}\nsf,{','.join(map(str, VALUES))}\n",
}
UNNAMED = {
    "npy": saved(lambda f: np.save(f, FRAME.to_numpy())),
    "npy in rows": saved(lambda f: np.save(f, np.array([X, SF], ">f8"))),
    "unnamed npz": saved(lambda f: np.savez(f, X, SF)),
    "mat matrix": saved(lambda f: scipy_io.savemat(f, {"results": FRAME.to_numpy()})),
    "row vectors": f"{','.join(map(str, XS))}\n{','.join(map(str, VALUES))}\n",
    "json pairs": json.dumps(FRAME.to_numpy().tolist()),
}


@pytest.mark.parametrize("name", [*NAMED, *UNNAMED])
def test_verify_reads(name):
    report = read(NAMED[name]) if name in NAMED else read(UNNAMED[name], "sf")
    assert [point.x for point in report.points] == XS
    assert [point.value for point in report.points] == pytest.approx(VALUES, rel=1e-15, abs=0)
    assert (report.kind, report.verdict) == ("sf", "passed")


@pytest.mark.parametrize("decimals", [10, 15])
@pytest.mark.parametrize(
    "orient", ["columns", "records", "index", "split", "table", "values", "lines"]
)
@pytest.mark.parametrize("kind", ["cdf", "sf"])
def test_pandas_json_is_read_and_its_few_decimals_are_not_blamed(kind, orient, decimals):
    x = np.array([row[1] for row in table(ee.Wishart(1, 4).largest, kind).rows])
    frame = pd.DataFrame({"x": x, kind: getattr(stats.chi2(4), kind)(x)})
    layout = {"orient": "records", "lines": True} if orient == "lines" else {"orient": orient}
    report = read(frame.to_json(double_precision=decimals, **layout), kind)
    assert len(report.points) == len(x) and report.verdict == "inconclusive"
    frame[kind] *= 1.0001
    assert read(frame.to_json(double_precision=decimals, **layout), kind).verdict == "failed"


class Trap:
    def __reduce__(self):
        return pytest.fail, ("a pickle was loaded",)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (saved(lambda f: np.save(f, np.array([Trap()]))), "pickled objects"),
        (saved(lambda f: np.savez(f, x=np.array([Trap()]))), "pickled objects"),
        (saved(lambda f: np.savez(f, x=X, sf=SF[:2])), "x has 4, sf has 2"),
        (saved(lambda f: np.savez(f, x=X, sf=SF * 1j)), "row 1: .* not a real number"),
        (saved(lambda f: np.save(f, np.ones((2, 2, 2)))), "no table"),
        (saved(lambda f: np.save(f, SF)), "no column of points"),
        (NAMED["mat"][:200], "MATLAB file that cannot be read"),
        (b"MATLAB 7.3 MAT-file", "-v7"),
        (workbook([["x", "sf"], [1, 0.9], [2, "=1/2"]]), "row 3: the formula =1/2 has no stored"),
        (workbook([["x", "sf"], [1, 0.9], [2, "abc"]]), "row 3: 'abc'"),
        ('[{"x": 1, "sf": 0.9}, {"x": null, "sf": 0.9}]', "record 2: the point is missing"),
        ('{"x": 1, "sf": 0.9}\n{"x": 2, sf}', "line 2: not valid JSON"),
        ('{"x": [1, 2], "sf": [0.9]}', "x has 2, sf has 1"),
        (lines("{x},{v}", '"x","upper_tail"\n'), r"header \(x, upper_tail\) .* --function"),
        (lines("{v}"), "no column of points"),
        (lines("{x},{v},{v}", "x,sf,my_sf\n"), "sf and my_sf .* --column"),
        (lines("{i} {x} {v}", "row no. x at upper tail\n"), "line 1 was taken for a title"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_the_cause_is_named(content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


def test_aligned_names_may_hold_a_blank():
    text = lines(
        "{i:6} {x:7} {v!r:>25} {i:9}", "  rank   score                      tail  eff. size\n"
    )
    assert read(text, "sf", x_column="score", column="tail").passed


def test_other_sheets_are_mentioned():
    rows = [["x", "sf"], *zip(XS, VALUES, strict=True)]
    assert read(workbook(rows, rows)).notes == ("Read the sheet Sheet, and not Sheet1.",)


def test_the_size_limit_holds_after_unpacking():
    zeros = np.zeros(50_000)
    claim = saved(lambda f: np.save(f, np.zeros(10))).replace(b"(10,), }      ", b"(10000000,), }")
    packed = io.BytesIO(NAMED["xlsx"])
    with zipfile.ZipFile(packed, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", zeros.tobytes())
    for content in (
        saved(lambda f: np.savez_compressed(f, x=zeros, sf=zeros)),
        saved(lambda f: scipy_io.savemat(f, {"r": {"x": zeros}}, do_compression=True)),
        packed.getvalue(),
        claim,
        b"# name: x\n# type: double_range\n# base, limit, increment\n0 1e9 1\n",
    ):
        assert len(content) < 20_000
        with ee.limits(file_size=20_000), pytest.raises(ee.LimitError, match="file_size"):
            read(content)


@pytest.mark.parametrize(
    ("law", "peer", "kind"),
    [
        *((ee.Jacobi(1, 3, 1).largest, stats.beta(1.5, 0.5), k) for k in ("sf", "pdf", "isf")),
        *((ee.Wishart(1, 4).largest, stats.chi2(4), k) for k in ("cdf", "ppf", "isf")),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_default_points_survive_15_digits(law, peer, kind):
    points = [row[1] for row in table(law, kind).rows]
    assert points == [float(f"{x:.15g}") for x in points]
    if kind != "isf":
        text = "".join(f"{x:.15g},{getattr(peer, kind)(x):.15g}\n" for x in points)
        assert audit_file(io.StringIO(text), law, kind)[0].passed


@pytest.mark.parametrize(
    ("law", "peer", "kind"),
    [
        (ee.Jacobi(1, 3, 1).largest, stats.beta(1.5, 0.5), "pdf"),
        (ee.Jacobi(1, 3, 1).largest, stats.beta(1.5, 0.5), "sf"),
        (ee.Wishart(1, 4).largest, stats.chi2(4), "ppf"),
    ],
    ids=["pdf", "sf", "ppf"],
)
def test_a_point_spoilt_by_printing_is_undecided(law, peer, kind):
    text = "".join(f"{x:.15g},{getattr(peer, kind)(x):.15g}\n" for x in (0.25, 0.7, 1 - 2**-53))
    assert [p.status for p in read(text, kind, law).points] == ["pass", "pass", "undecided"]
    assert read(text + "1,0.5\n", kind, law).verdict == "failed"


POINTS = {
    "header": b"x\n1.5\n2.5\n",
    "any header": b'My points\n\n"value"\n1.5\n2.5\n',
    "decimal commas": b"1,5\n2,5\n",
    "both": b"x\r\n1,5\r\n2,5",
    "a row": b"1.5, 2.5\n",
    "a table": b"n;x;sf\n7;1,5;0\n7;2,5;0\n",
    "R": b'"","x"\n"1",1.5\n"2",2.5\n',
    "ratios and comments": b"# mine\n3/2 # one\n5/2#two\n",
    "json": b"[1.5, 2.5]",
    "json lines": b'{"x": 1.5}\n{"x": 2.5}\n',
    "npy": saved(lambda f: np.save(f, [1.5, 2.5])),
    "xlsx": workbook([["x"], [1.5], [2.5]]),
    "utf-16": "x\n1.5\n2.5\n".encode("utf-16"),
}


class Trickle(io.BytesIO):
    def read1(self, size=-1):
        return self.read(1)


@pytest.mark.parametrize("name", POINTS)
def test_points_on_standard_input(name, run):
    command = "cdf jacobi:1x2x2 --scale 10 --dps 2"
    assert run(command, POINTS[name]) == (0, "0.15\n0.25\n", "")
    assert run(command, POINTS[name], Trickle) == (0, "0.15\n0.25\n", "")


def test_points_on_standard_input_are_exact(run):
    command = "cdf jacobi:1x2x2 --dps 20"
    assert run(command, b"x\n0,1\n")[1] == "0.10000000000000000000\n"
    assert run(command, saved(lambda f: np.save(f, [0.1])))[1] == "0.10000000000000000555\n"
    grouped = "1\N{NO-BREAK SPACE}250.5\n".encode()
    assert run("cdf jacobi:1x2x2 --scale 1e4 --dps 5", grouped)[1] == "0.12505\n"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"1\n2\nabc\n", "line 3: 'abc'"),
        (b"x\n1\n2\n3\n\n4\nabc\n", "line 7: 'abc'"),
        (b"1,500\n", "line 1: '1,500' is ambiguous"),
        (b"0.5\n1,5\n", "line 2: '1,5' is ambiguous"),
        (b"a,b\n1,2\n", "not clear which holds the points; name one x"),
    ],
)
def test_bad_points_on_standard_input(content, message, run):
    assert message in run("cdf goe:1", content)[2]
    assert message in run("cdf goe:1", content, Trickle)[2]


@pytest.mark.skipif(os.name != "posix", reason="needs select on a pipe")
@pytest.mark.parametrize("opening", [b"", b"x\n"])
def test_a_pipe_is_answered_as_it_comes(opening):
    command = [sys.executable, "-m", "exacteig", "cdf", "jacobi:1x2x2", "--dps", "1"]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0
    ) as child:
        child.stdin.write(opening)
        for line in (b"0.1\n", b"0.2\n", b"0.3\n"):
            child.stdin.write(line)
            assert select.select([child.stdout], [], [], 60)[0]
            assert child.stdout.readline() == line
