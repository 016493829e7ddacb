"""The static site in Chromium, under a sub-path, with every other host blocked."""

import re
import shutil
import sys
import zipfile

import nbformat
import pytest
from playwright.sync_api import expect

from envkernel.cli import main

from ..lessons import LESSONS
from ..support import Cells
from .browser import PHONE, command, press, write_notebook
from .hosting import IS_READY, hosted, publish

RUN = """async ([code, interruptAfter]) => {
    const { kernel } = jupyterapp.shell.currentWidget.sessionContext.session;
    const future = kernel.requestExecute({ code, allow_stdin: true });
    const texts = [];
    future.onIOPub = ({ header, content }) => {
        if (interruptAfter && header.msg_type === "execute_input") setTimeout(() => kernel.interrupt(), interruptAfter);
        if (header.msg_type === "display_data" && content.transient) return;
        const text = content.text ?? content.data?.["text/plain"] ?? content.evalue;
        if (text && header.msg_type !== "update_display_data") texts.push(text);
    };
    future.onStdin = (request) => interruptAfter ?? kernel.sendInputReply({ status: "ok", value: "typed λ" }, request.header);
    await future.done;
    return texts.join("");
}"""


@pytest.fixture
def visit(profile, host):
    def visit(script="", path="lab/index.html?path=00-start.ipynb", **options):
        page = profile(**options).new_page()
        page.add_init_script(script)
        page.goto(host.address + path)
        page.wait_for_function(IS_READY)
        return page

    return visit


@pytest.fixture
def page(visit):
    return visit()


def run(page, code, interrupt_after=None):
    return page.evaluate(RUN, [code, interrupt_after])


def natively(cells, code):
    cells.attempt(code)
    return "".join(
        content if kind == "stream" else content.get("evalue") or content["data"]["text/plain"]
        for kind, content in cells.messages
        if "transient" not in content or kind == "stream"
    )


def test_every_lesson_gives_the_results_that_it_gives_natively(page):
    expect(page.locator(".jp-MarkdownCell h1").first).to_be_visible()
    cells = Cells()
    for path in LESSONS:
        cells("%reset")
        run(page, "%reset")
        for cell in nbformat.read(path, 4).cells:
            if cell.cell_type == "code" and cell.source != "%limits":
                assert run(page, cell.source) == natively(cells, cell.source), f"{path.name} {cell.id}"


def test_it_survives_accidents_and_keeps_the_definitions(page):
    run(
        page,
        "%reset\n%frames --auto off\n(define kept 5) (define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))",
    )
    for endless in ("(fib 60)", "(let go () (go))", "%%step\n(fib 60)", "(read-line)", "%%python\nwhile True: pass"):
        assert "was interrupted" in run(page, endless, 700)
    assert "too deep" in run(page, "(define (deep) (+ 1 (deep))) (deep)")
    assert "memory limit" in run(page, "%limits memory 100\n(let go ((all '())) (go (cons (make-vector 99 0) all)))")
    assert "Output is cut" in run(page, "(let go () (display 123456789) (go))")
    assert run(page, "(list kept (length (iota 500000)))") == "(5 500000)"
    assert "The kernel stopped" in run(page, "%%python\nimport os; os.abort()")
    assert run(page, "(+ 1 2)") == "3"


def test_input_files_and_help(page):
    assert run(page, "%reset\n%frames --auto off\n(read-line)") == '"typed λ"'
    assert run(page, '#lang racket\n(require "lib/tools.rkt") greeting') == '"héllo"'
    page.evaluate("jupyterapp.serviceManager.contents.save('new.scm', {type: 'file', format: 'text', content: '42'})")
    assert run(page, '(with-output-to-file "out.txt" (lambda () (display (load "new.scm")))) 0') == "0"
    assert page.evaluate("jupyterapp.serviceManager.contents.get('out.txt', {content: true})")["content"] == "42"
    kernel = "jupyterapp.shell.currentWidget.sessionContext.session.kernel"
    assert page.evaluate(f"{kernel}.requestComplete({{code: 'greet', cursor_pos: 5}})")["content"]["matches"] == [
        "greeting"
    ]
    assert page.evaluate(f"{kernel}.requestInspect({{code: 'car', cursor_pos: 1}})")["content"]["found"]


def test_requests_are_answered_as_they_are_natively(page):
    kernel = "jupyterapp.shell.currentWidget.sessionContext.session.kernel"
    reply = page.evaluate(f"{kernel}.requestExecute({{code: '(define a 2)', user_expressions: {{b: '(* a 3)'}}}}).done")
    assert reply["content"]["user_expressions"]["b"]["data"] == {"text/plain": "6"}
    past = page.evaluate(f"{kernel}.requestHistory({{hist_access_type: 'tail', n: 1}})")["content"]["history"]
    assert past == [[1, 1, "(define a 2)"]]
    assert run(page, "%%python\ninput('? ')") == '? "typed λ"'


@pytest.mark.parametrize(("touch_points", "is_left_out"), [(5, "#t"), (0, "#f")], ids=["iPad", "Mac"])
def test_an_ipad_that_calls_itself_a_mac_goes_without_the_webassembly_that_fails_there(
    visit, touch_points, is_left_out
):
    page = visit(f"Object.defineProperties(navigator, {{platform: {{value: 'MacIntel'}}, maxTouchPoints: {{value: {touch_points}}}}})")  # fmt: skip
    assert run(page, "%%python\nimport pyodide_js\npyodide_js._module._PyEM_CountArgsPtr == 0") == is_left_out
    assert run(page, "%frames --auto off\n(define (d n) (if (= n 0) 0 (+ 1 (d (- n 1))))) (d 100000)") == "100000"


def test_it_carries_the_licences_of_what_it_ships(built):
    built = built.www / "course"
    start, *sections = (built / "LICENSES.txt").read_text("utf-8").split("=" * 79 + "\n")
    texts = dict(section.split("\n", 1) for section in sections)
    assert "Mozilla Public License Version 2.0" in texts["Pyodide"]
    assert "PYTHON SOFTWARE FOUNDATION LICENSE" in texts["Python"]
    with zipfile.ZipFile(next(built.rglob("rest.zip"))) as archive:
        packed = {name.partition("/")[0] for name in archive.namelist()}
    others = [name for name in packed if name.removesuffix(".py") not in sys.stdlib_module_names and name[0] != "_"]
    assert "ipywidgets" in others and "MIT" in texts["xz-decompress"]
    for name in [*others, "envkernel-scheme", "jupyterlite-core", "jupyterlab_widgets", "@codemirror/view"]:
        assert "Copyright" in texts[name]
    assert [(built / name).is_file() for name in re.findall(r"\S+\.json", start)] == [True, True]


def test_the_views_work_and_edits_outlive_a_reload(visit):
    page = visit(path="lab/index.html?path=mine.ipynb")
    command(page, "envkernel:show-frames")
    command(page, "notebook:run-all-cells")
    press(page.locator(".envkernel-stepper:visible"), "Last")
    expect(page.locator(".ek-sentence:visible")).to_contain_text("the value is 7")
    expect(page.locator(".envkernel-frames-panel")).to_contain_text("would give the quiz away")
    press(page, "value")
    page.get_by_label("value", exact=True).fill("0")
    press(page, "Check")
    expect(page.locator(".envkernel-paper").last).to_contain_text("Your answers")
    expect(page.locator(".envkernel-quiz")).to_contain_text("0 of 4 right")
    press(page, "Tables")
    expect(page.locator(".envkernel-frames-panel tr[data-changed]")).to_contain_text("was 7")
    page.locator(".cm-content:visible").first.fill("(my own work)")
    page.wait_for_function("!jupyterapp.shell.currentWidget.context.model.dirty")
    page.reload()
    expect(page.get_by_text("my own work")).to_be_visible()
    expect(page.locator(".envkernel-unrun")).to_contain_text("have not been run")
    page.wait_for_function(IS_READY)
    run(page, "1")
    expect(page.locator(".envkernel-unrun")).to_have_count(0)


RUN_AT_ONCE = """const timer = setInterval(() => {
    const notebook = self.jupyterapp?.shell.currentWidget?.content;
    if (!(notebook?.widgets?.length > 1)) return;
    clearInterval(timer);
    notebook.activeCellIndex = 0;
    jupyterapp.commands.execute("notebook:run-cell-and-select-next");
}, 1)"""


def test_a_cell_that_is_run_at_once_waits_for_the_kernel(visit):
    page = visit(RUN_AT_ONCE, "lab/index.html?path=mine.ipynb")
    expect(page.locator(".jp-InputPrompt").first).to_have_text("[1]:")
    assert run(page, "%frames --auto off\n(w 1)") == "8"
    expect(page.locator(".jp-Dialog")).to_have_count(0)


def test_on_a_phone_the_notebook_has_the_whole_width(visit):
    page = visit(**PHONE)
    assert run(page, "1") == "1"
    expect(page.locator(".jp-FileBrowser")).to_be_hidden()
    assert page.locator(".jp-Notebook").bounding_box()["width"] > 300


def test_python_is_drawn_with_exact_parents(page):
    code = "%%step\n%%python\ni = 7\nfs = [lambda: i for i in (1, 2)]\n[i for i in (3, 4)], fs[0](), i"
    assert run(page, code) == natively(Cells(), code)


# Playwright does not wait for a promise here, so each look starts the next.
IS_KEPT_NOW = """() => {
    caches.match(new URL("../offline.json", location)).then((list) => list.json()).then((list) => (self.kept = list));
    return self.kept?.["files/added.ipynb"];
}"""


def test_it_works_offline_after_one_visit_and_takes_up_a_new_build(profile, built, tmp_path):
    www = shutil.copytree(built.www, tmp_path / "www")
    notebooks = shutil.copytree(built.notebooks, tmp_path / "notebooks")
    with hosted(www) as host:
        page = profile().new_page()
        page.goto(host.address)
        expect(page.locator("#offline")).to_contain_text("works offline", timeout=120_000)
        host.is_down = True
        page.goto(host.address)
        page.locator(".cm-content").fill("(* 6 7)")
        press(page, "Run")
        expect(page.locator("#result .value")).to_have_text("42")
        page.goto(host.address + "lab/index.html?path=08c-streams.ipynb")
        page.wait_for_function(IS_READY)
        assert "needs a running kernel" in run(page, "%%quiz\n((lambda (x) x) 1)")
        assert run(page, "(read-line)") == '"typed λ"'
        page.locator(".jp-CodeCell .cm-content").first.fill("(my own work)")
        page.wait_for_function("!jupyterapp.shell.currentWidget.context.model.dirty")

        write_notebook(notebooks / "added.ipynb", ["(new lesson)"])
        (www / "course/CNAME").write_text("kept")
        publish(notebooks, www)
        host.is_down = False
        page.reload()
        expect(page.locator(".jp-DirListing")).to_contain_text("added.ipynb")
        expect(page.get_by_text("my own work")).to_be_visible()
        page.wait_for_function(IS_KEPT_NOW)
        host.is_down = True
        page.goto(host.address + "lab/index.html?path=added.ipynb")
        expect(page.get_by_text("new lesson")).to_be_visible()
        page.goto(host.address)
        expect(page.locator(".cm-content")).to_have_text("(* 6 7)")
    assert (www / "course/CNAME").exists()


EDIT_DURING_A_SAVE = """async (path) => {
    const { context } = await jupyterapp.commands.execute("docmanager:open", { path });
    await context.ready;
    const text = context.model.sharedModel.cells?.[0] ?? context.model.sharedModel;
    text.setSource("(early edit)");
    const editOnceItIsRead = () => {
        context.saveState.disconnect(editOnceItIsRead);
        queueMicrotask(() => text.setSource("(late edit)"));
    };
    context.saveState.connect(editOnceItIsRead);
    await context.save();
    while (context.model.dirty) await new Promise((resolve) => setTimeout(resolve, 100));
    return JSON.stringify((await jupyterapp.serviceManager.contents.get(path, { content: true })).content);
}"""


@pytest.mark.parametrize("path", ["late.ipynb", "late.scm"])
def test_an_edit_made_during_a_save_is_saved_too(page, path):
    assert "(late edit)" in page.evaluate(EDIT_DURING_A_SAVE, path)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["full"], "is left alone"),
        (["out", "--notebooks", "none"], 'no folder "none"'),
        (["full/out", "--notebooks", "full"], "separate folders"),
        (["out", "--pyodide", "full"], "it has no pyodide.mjs"),
        (["out", "--pyodide", "full/mine.txt"], "its hash differs"),
    ],
)
def test_a_build_that_cannot_be_made_names_the_cause(folder, capsys, arguments, words):
    (folder / "full").mkdir()
    (folder / "full/mine.txt").write_text("mine")
    assert (main(["site", *arguments]), words in capsys.readouterr().err) == (1, True)
    assert [path.name for path in folder.rglob("*")] == ["full", "mine.txt"]
