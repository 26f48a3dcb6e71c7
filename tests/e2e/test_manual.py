"""The manual: its commands run, its outputs are real, its links lead somewhere, and its list of keys is current."""

import os
import re
import shlex
import subprocess
import sys

import pytest
from conftest import MPIRUN, POST_SOURCE, PROGRAM, ROOT, TIMEOUT_S

NUMBER = re.compile(r"\d[\d,]*(?:\.\d+)?")
SET_UP = ("jobs/quickstart.sh", "tests/run.sh")  # one runs this test, and the other has a test of its own


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```$", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE
    )


def run_page(page, folder):
    lines = [line for block in blocks(page, "sh") for line in block.splitlines() if not line.startswith(SET_UP)]
    functions = [
        f'spate-post() {{ {shlex.quote(sys.executable)} -m spate_post "$@"; }}',
        f'mpirun() {{ command {shlex.join(MPIRUN)} "$@"; }}',
    ]
    (folder / "bin").mkdir()
    (folder / "bin" / "spate").symlink_to(PROGRAM)
    (folder / "inputs").symlink_to(ROOT / "inputs")
    environment = {**os.environ, "PATH": f"{folder / 'bin'}:{os.environ['PATH']}", "PYTHONPATH": str(POST_SOURCE)}
    script = ["bash", "-e", "-c", "\n".join([*functions, *lines])]
    options = {"capture_output": True, "encoding": "utf-8", "timeout": TIMEOUT_S, "stdin": subprocess.DEVNULL}
    done = subprocess.run(script, cwd=folder, env=environment, check=False, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def parts(line):
    """Without a last column of event numbers, which differ between vector targets as the last digits do."""
    line = re.sub(r" +\d+$", "", line)
    return NUMBER.sub("#", line).split(), [float(number.replace(",", "")) for number in NUMBER.findall(line)]


@pytest.mark.parametrize(
    ("page", "made"),
    [
        ("README.md", ["report.html"]),
        ("docs/uncertainty.md", ["report.html", "indices.png"]),
        ("docs/tutorial.md", ["design.png", "report.html", "scenarios.pdf", "brook.xlsx"]),
    ],
)
def test_a_pages_commands_run_and_print_what_it_shows(tmp_path, page, made):
    printed = [parts(line) for line in run_page(page, tmp_path).splitlines()]
    shown = [line for block in blocks(page, "text") for line in block.splitlines()]
    assert shown
    for line in shown:
        words, numbers = parts(line)
        assert (words, pytest.approx(numbers, rel=2e-3)) in printed, line
    for name in made:
        assert (tmp_path / name).stat().st_size > 1000


def test_the_readme_names_the_two_set_up_commands():
    assert [line.split()[0] for line in blocks("README.md", "sh")[0].splitlines()] == list(SET_UP)
    assert all(os.access(ROOT / script, os.X_OK) for script in SET_UP)


def test_every_link_leads_to_a_file_and_the_readme_lists_every_page():
    pages = sorted(ROOT.glob("docs/*.md"))
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [page.name for page in pages if f"(docs/{page.name})" not in readme] == []
    for page in [ROOT / "README.md", *pages]:
        for target in re.findall(r'(?:\]\(|src=")(?!https?:|#)([^)#"]+)', page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_the_page_of_keys_is_made_from_the_declarations(spate):
    page = (ROOT / "docs" / "keys.md").read_text(encoding="utf-8")
    assert spate("keys", "--markdown").stdout == page, "run: build/spate keys --markdown >docs/keys.md"
    assert page.count("\n| `") == len(spate.json("keys")["keys"])


def test_keys_are_found_by_a_word(spate):
    (key,) = spate.json("keys", "curve_number")["keys"]
    assert (key["table"], key["max"], key["methods"]) == ("loss", 100, ["curve-number"])
    assert "spate keys" in spate("keys", "nothing", status=2).stderr
