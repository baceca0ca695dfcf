"""Runs exported files in their own languages. Numbers travel as raw doubles."""

import shutil
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

KINDS = ("cdf", "sf", "pdf", "logcdf", "logsf", "logpdf", "ppf", "isf")
TOOLS = {"python": None, "c": "gcc", "r": "Rscript", "matlab": "octave-cli"}
STRICT_C = [
    *("-std=c99", "-pedantic", "-Wall", "-Wextra", "-Wshadow", "-Wconversion"),
    *("-Wmissing-prototypes", "-Wstrict-prototypes", "-Werror"),
]
_R_CALLS = {
    "cdf": "p{}(x)",
    "sf": "p{}(x, lower.tail = FALSE)",
    "pdf": "d{}(x)",
    "logcdf": "p{}(x, log.p = TRUE)",
    "logsf": "p{}(x, lower.tail = FALSE, log.p = TRUE)",
    "logpdf": "d{}(x, log = TRUE)",
    "ppf": "q{}(x)",
    "isf": "q{}(x, lower.tail = FALSE)",
}


def is_installed(language):
    return TOOLS[language] is None or shutil.which(TOOLS[language]) is not None


def loaded(text):
    """The functions of an exported Python file."""
    functions = {}
    exec(text, functions)
    return functions


def quietly(command, folder):
    """The output of a command that must succeed without a warning."""
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=120)
    # Octave 7 prints this as it exits, whatever it ran.
    complaints = [line for line in done.stderr.splitlines() if "preparing to exit" not in line]
    assert not done.returncode and not complaints, done.stderr
    return done.stdout


def run(language, texts, calls, c_flags=("-O2",)):
    """`texts` has a file for each name, and `calls` points for each (name, kind). Gives values."""
    if language == "python":
        modules = {name: loaded(text) for name, text in texts.items()}
        return {
            (name, kind): np.array([modules[name][kind](x) for x in points])
            for (name, kind), points in calls.items()
        }
    counts = {call: len(points) for call, points in calls.items()}
    with TemporaryDirectory() as name:
        folder = Path(name)
        np.concatenate(list(calls.values()), dtype=float).tofile(folder / "in")
        if language == "c":
            _run_c(folder, texts, counts, c_flags)
        else:
            (_run_r if language == "r" else _run_octave)(folder, texts, counts)
        values = np.fromfile(folder / "out")
    return dict(zip(calls, np.split(values, np.cumsum(list(counts.values()))[:-1]), strict=True))


def _run_c(folder, texts, counts, flags):
    """All files form one unit, so their private names must not clash."""
    steps = "".join(f"apply({name}_{kind}, {n});\n" for (name, kind), n in counts.items())
    driver = f"""
        #include <stdio.h>
        static FILE *in, *out;
        static void apply(double (*f)(double), int count) {{
            for (double x; count-- && fread(&x, sizeof x, 1, in);) {{
                x = f(x);
                fwrite(&x, sizeof x, 1, out);
            }}
        }}
        int main(void) {{
            in = fopen("in", "rb"), out = fopen("out", "wb");
            {steps}
            return fclose(out);
        }}
    """
    (folder / "main.c").write_text("".join(texts.values()) + driver + "\n")
    quietly(["gcc", *STRICT_C, *flags, "main.c", "-o", "main", "-lm"], folder)
    quietly([folder / "main"], folder)


def _run_r(folder, texts, counts):
    lines = ['input <- file("in", "rb")', 'output <- file("out", "wb")']
    for name, text in texts.items():
        (folder / f"{name}.R").write_text(text)
        lines.append(f'source("{name}.R")')
    for (name, kind), n in counts.items():
        call = _R_CALLS[kind].format(name)
        lines.append(f'x <- readBin(input, "double", {n}); writeBin({call}, output)')
    (folder / "main.R").write_text("\n".join([*lines, "close(input)", "close(output)\n"]))
    quietly(["Rscript", "--vanilla", "--default-packages=base", "main.R"], folder)


def _run_octave(folder, texts, counts):
    lines = ["source = fopen('in', 'r');", "sink = fopen('out', 'w');"]
    for name, text in texts.items():
        (folder / f"{name}.m").write_text(text)
    for (name, kind), n in counts.items():
        lines.append(f"fwrite(sink, {name}('{kind}', fread(source, {n}, 'double')), 'double');")
    (folder / "main.m").write_text("\n".join([*lines, "fclose(sink);\n"]))
    quietly(["octave-cli", "--norc", "main.m"], folder)
