"""The examples in the README and the manual run, and their links lead somewhere."""

import json
import re
import runpy
import shlex
from pathlib import Path

import pytest

import seal_des

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    text = page.read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def commands(page):
    lines = "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines()
    return [shlex.split(line, comments=True)[1:] for line in lines if line.startswith("seal-des")]


def scenario_files(page):
    return [block for block in blocks(page, "toml") if re.search(r"^base = ", block, re.MULTILINE)]


def pages_with(find):
    return pytest.mark.parametrize("page", [p for p in PAGES if find(p)], ids=lambda p: p.name)


@pytest.mark.slow
@pages_with(lambda page: blocks(page, "python"))
def test_the_python_examples_run(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    namespace = {"__name__": "__main__"}
    for block in blocks(page, "python"):
        exec(compile(block, page.name, "exec"), namespace)
    assert capsys.readouterr().out or any(tmp_path.iterdir())


@pytest.mark.slow
@pages_with(commands)
def test_the_commands_run(page, cli):
    for arguments in commands(page):
        status, out, err = cli(*arguments)
        assert status == 0 and out, err


@pages_with(scenario_files)
def test_the_scenario_examples_load(page, tmp_path):
    for block in scenario_files(page):
        (tmp_path / "example.toml").write_text(block, encoding="utf-8")
        try:
            assert seal_des.load(tmp_path / "example.toml").regions
        except seal_des.InputError as error:
            assert "no such file" in str(error)  # It names the reader's own data.


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("name", ["api", "commands", "scenario-keys"])
def test_the_generated_pages_are_up_to_date(name):
    generate = runpy.run_path(str(ROOT / "docs/generate.py"))["PAGES"][name]
    assert (ROOT / f"docs/{name}.md").read_text(encoding="utf-8") == generate()


def test_the_version_is_the_one_to_cite(cli):
    (cited,) = re.findall(r"^version: (.*)", (ROOT / "CITATION.cff").read_text(), re.MULTILINE)
    assert cli("--version")[:2] == (0, f"seal-des {cited}\n")


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.stem)
def test_a_notebook_ships_with_its_figures_and_no_error(path):
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    assert any("image/png" in output.get("data", {}) for output in outputs)
    assert not [o for o in outputs if o["output_type"] == "error" or o.get("name") == "stderr"]
