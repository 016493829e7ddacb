"""The kernel as a client sees it."""

import random
import signal

import pytest

from ..support import COUNTER


def test_the_main_job(kernel):
    for cell in (COUNTER, "(define c1 (make-counter)) (define c2 (make-counter))", "(c1) (c1) (c2)"):
        assert kernel(cell).reply["status"] == "ok"
    [view] = kernel("%frames c1").contents("display_data")
    assert view["data"]["text/plain"].startswith("E2 (let), parent E1\n  count: 2\n")
    assert view["data"]["text/html"].count("<table") == 3


def test_outputs_keep_their_order(kernel):
    ran = kernel("(display 1) (show-frames) (display 2) 3")
    assert [each["msg_type"] for each in ran.messages[2:-1]] == ["stream", "display_data", "stream", "execute_result"]


def test_an_error_in_a_local_frame_shows_its_chain(kernel):
    ran = kernel("((lambda (x) (car x)) 5)")
    assert ran.reply["evalue"] == "car: expected a pair, but got 5"
    assert "  x: 5" in ran.contents("display_data")[0]["data"]["text/plain"]


@pytest.mark.parametrize(
    "loop",
    [
        "(let loop () (loop))",
        "(define (a) (b)) (define (b) (list 1) (a)) (a)",
        "(let ((k (call/cc (lambda (k) k)))) (k k))",
        "(let loop () (guard (e (#t (loop))) (let spin () (spin))))",
        "(let loop ((n 3)) (loop (* n n)))",
        "(dynamic-wind list (lambda () (let l () (l))) (lambda () (let l () (l))))",
        "(dynamic-wind (lambda () (let l () (l))) list list)",
        "(parallel-execute (lambda () (let l () (l))) (lambda () (let l () (l))))",
    ],
)
def test_output_streams_and_an_interrupt_stops_any_loop(kernel, loop):
    ran = kernel.interrupt(f"(define kept 1) (display 'started) {loop}", after=0.1)
    assert (ran.reply["ename"], kernel("kept").result) == ("Interrupted", "1")


def test_an_interrupt_says_where_the_program_was(kernel):
    spin = "(define (spin n) (display n) (let go () (if n (go))) n)"
    ran = kernel.interrupt(f"{spin}\n(define (outer m) (+ 1 (spin m)))\n(outer 7)")
    assert [line.split("  at")[0].strip() for line in ran.reply["traceback"][-3:-1]] == ["(spin 7)", "(outer 7)"]


def test_a_signal_interrupts_too(kernel):
    request = kernel.client.execute("(display 0) (let go () (go))", stop_on_error=False)

    def signal_once_it_runs(message):
        if message["msg_type"] == "stream":
            kernel.manager.signal_kernel(signal.SIGINT)

    assert kernel.finish(request, signal_once_it_runs).reply["ename"] == "Interrupted"


def test_a_message_interrupts_one_long_operation(kernel):
    """The product would take many minutes, and Python's other threads get no turn during it."""
    kernel("(define huge (- (arithmetic-shift 1 400000000) 1))")
    assert kernel.interrupt("(display 0) (* huge huge) 0").reply["ename"] == "Interrupted"


def test_input_in_python_prompts(kernel):
    request = kernel.client.execute("%%python\ninput('name? ').upper()", allow_stdin=True)
    kernel.client.get_stdin_msg(timeout=60)
    kernel.client.input("ada")
    ran = kernel.finish(request)
    assert (ran.printed, ran.result) == ("name? ", '"ADA"')


def test_a_request_for_a_subshell_is_refused(kernel):
    kernel.client.control_channel.send(kernel.client.session.msg("create_subshell_request", {}))
    assert kernel.control_reply("create_subshell_reply")["status"] == "error"


def test_an_interrupted_recording_can_still_be_stepped(kernel):
    ran = kernel.interrupt("%%step --limit 100000\n(let loop ((i 0)) (if (= i 1) (display i)) (loop (+ i 1)))")
    texts = [each["data"]["text/plain"] for each in ran.contents("display_data")]
    assert (ran.reply["ename"], "Apply loop" in texts[0]) == ("Interrupted", True)


def test_interrupts_at_random_moments_leave_the_state_consistent(kernel):
    kernel("""(define depth 0) (define x 'outside) (define p (make-parameter 'outside)) (define data (iota 50))
      (define (work n)
        (dynamic-wind (lambda () (set! depth (+ depth 1)))
                      (lambda () (fluid-let ((x n)) (parameterize ((p n)) (with-output-to-string (lambda () (write (sort data >)))))))
                      (lambda () (set! depth (- depth 1)))))
      (define (forever n) (work n) (dynamic-wind (lambda () (set! depth (+ depth 1))) list (lambda () (set! depth (- depth 1)))) (forever (+ n 1)))""")
    pick = random.Random(1)
    for _ in range(30):
        ran = kernel.interrupt(
            pick.choice(["", "", "%%diagram\n"]) + "(display 0) (forever 0)", after=pick.random() / 20
        )
        assert ran.reply["ename"] == "Interrupted", ran.reply["traceback"]
        assert kernel("(display (list depth x (p)))").printed == "(0 outside outside)"


def test_interrupts_during_views_and_trial_runs_change_nothing(kernel):
    kernel("(define data (list 0)) (define (f n) (set-car! data n) (f (+ n 1))) (define big (iota 200000))")
    pick = random.Random(2)
    for cell in [
        "%%compare --limit 100000\n(f 1)",
        "%%derive --limit 100000\n(f 1)",
        "(display 0)\n" + "%frames\n%diagram\n" * 500,
    ] * 2:
        ran = kernel.interrupt(cell, after=0.05 + pick.random() / 5, once="execute_input")
        assert ran.reply["ename"] == "Interrupted"
        assert kernel("data").result == "(0)"


def test_read_and_read_line_prompt(kernel):
    request = kernel.client.execute("(display 'name?) (list (read) (read-line))", allow_stdin=True)
    for line in ("(a", "b)", "some text"):
        kernel.client.get_stdin_msg(timeout=60)
        kernel.client.input(line)
    assert kernel.finish(request).result == '((a b) "some text")'
    assert "nobody can type" in kernel("(read)", allow_stdin=False).reply["evalue"]


def test_an_interrupt_while_waiting_for_input(kernel):
    request = kernel.client.execute("(define a 1) (read)", allow_stdin=True, stop_on_error=False)
    kernel.client.get_stdin_msg(timeout=60)
    kernel.manager.interrupt_kernel()
    assert (kernel.finish(request).reply["ename"], kernel("a").result) == ("Interrupted", "1")


def test_silent_and_user_expressions(kernel):
    count = kernel("1").reply["execution_count"]
    ran = kernel("(define a 2) (display a) a", silent=True, user_expressions={"good": "(* a 3)", "bad": "(car a)"})
    assert [each["msg_type"] for each in ran.messages] == ["status", "status"]
    expressions = ran.reply["user_expressions"]
    assert (expressions["good"]["data"], expressions["bad"]["status"]) == ({"text/plain": "6"}, "error")
    assert ran.reply["execution_count"] == count


@pytest.mark.parametrize(
    ("code", "start", "match"),
    [("(my-f", 1, "my-function"), ("(string->sy", 1, "string->symbol"), ("%fra", 0, "%frames"), ("%%st", 0, "%%step"),
     ("%frames --a", 8, "--auto"), ("%frames --auto op", 15, "open"), ("(lambda (long-name) long-", 20, "long-name")],
)  # fmt: skip
def test_completion(kernel, code, start, match):
    kernel("(define (my-function) 1)")
    reply = kernel.client.complete(code, reply=True, timeout=60)["content"]
    assert (reply["cursor_start"], match in reply["matches"]) == (start, True)


def test_inspection_and_the_pager(kernel):
    kernel(COUNTER + "(define c (make-counter))")
    text = kernel.client.inspect("(vector-ref (f 1) ", reply=True, timeout=60)["content"]["data"]["text/plain"]
    assert text == "(vector-ref vector index)\nThe element at the index, counting from 0."
    page = kernel("c?").reply["payload"][0]["data"]["text/plain"]
    assert "(lambda () (set! count (+ count 1)) count)" in page
    assert "E2 (let), parent E1\n  count: 0" in page
    assert (kernel("null?").result, len(kernel("null??").reply["payload"])) == ("#<procedure null? (object)>", 1)


def test_a_debugger_is_offered_but_no_subshells(kernel):
    assert kernel.client.kernel_info(reply=True, timeout=60)["content"]["supported_features"] == ["debugger"]


def test_a_loop_that_conses_for_ever_meets_the_memory_limit(kernel):
    kernel("(define kept 1) (define all '())\n%limits memory 80")
    for loop in (
        "(let loop ((l '())) (loop (cons 1 l)))",
        "(let loop () (set! all (cons (make-vector 9999) all)) (loop))",
    ):
        assert "memory limit of 80 MB" in kernel(loop).reply["evalue"]
    assert kernel("(set! all 0) (length (iota 100000))").result == "100000"
    assert kernel("kept").result == "1"


def test_a_loop_that_prints_for_ever_is_batched_cut_and_stopped(kernel):
    ran = kernel("%limits output 20000\n(let loop () (display 'again) (loop))")
    assert ran.printed.startswith("again" * 4000 + "\n… Output is cut")
    assert len(ran.contents("stream")) < 100
    assert "keeps printing" in ran.reply["evalue"]


def test_alternating_streams_lose_nothing_in_few_messages(kernel):
    ran = kernel("(do ((i 0 (+ i 1))) ((= i 20000) 'end) (display 1) (display 2 (current-error-port)))")
    assert (sorted(ran.printed), ran.result) == (["1"] * 20000 + ["2"] * 20000, "end")
    assert len(ran.messages) < 1000
    few = kernel("(display 1) (display 2 (current-error-port)) (display 3)").contents("stream")
    assert [each["name"] for each in few] == ["stdout", "stderr", "stdout"]


def test_a_question_is_an_output_and_in_jupyterlab_nothing_else(kernel):
    content = {"code": "car?", "silent": False}
    request = kernel.client.session.msg("execute_request", content, metadata={"cellId": "a"})
    kernel.client.shell_channel.send(request)
    ran = kernel.finish(request["header"]["msg_id"])
    assert (ran.reply["payload"], len(ran.contents("display_data"))) == ([], 1)


def test_a_cell_magic_waits_for_its_code(kernel):
    cells = ["%%diagram", "%%time\n%%step", "%%python\nx = 1", "%%diagram\n1", "%%step --help", "%%python\nx = 1\n"]
    found = [kernel.finish(kernel.client.is_complete(code)).reply["status"] for code in cells]
    assert found == ["incomplete"] * 3 + ["complete"] * 3


def test_requests_that_leave_no_trace(kernel):
    count = kernel("1").reply["execution_count"]
    assert kernel("2", store_history=False).reply["execution_count"] == count
    assert {each["msg_type"] for each in kernel("%%quiz\n((lambda (x) x) 1)", silent=True).messages} == {"status"}
    assert kernel("3").reply["execution_count"] == count + 1
    for session, rows in ((0, 1), (-1, 0), (7, 0)):
        request = kernel.client.history(hist_access_type="range", session=session, start=count + 1)
        assert len(kernel.finish(request).reply["history"]) == rows


def test_input_that_a_cell_left_is_not_the_next_cells(kernel):
    for typed, result in (("1 2", "1"), ("3", "3")):
        request = kernel.client.execute("(read)", allow_stdin=True)
        kernel.client.get_stdin_msg(timeout=60)
        kernel.client.input(typed)
        assert kernel.finish(request).result == result
