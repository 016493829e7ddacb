"""The debugger's protocol, against a real kernel."""

import time

import pytest

PROGRAM = """(define (square x)
  (* x x))
(define (sum-squares a b)
  (let ((first (square a)))
    (+ first
       (square b))))
(display (sum-squares 3 4))
(newline)"""


class Debugging:
    def __init__(self, kernel):
        self.kernel = kernel
        self.ask("initialize")

    def reply(self, command, **arguments):
        client = self.kernel.client
        client.control_channel.send(
            client.session.msg("debug_request", {"seq": 1, "command": command, "arguments": arguments})
        )
        return self.kernel.control_reply("debug_reply")

    def ask(self, command, **arguments):
        reply = self.reply(command, **arguments)
        assert reply["success"], reply
        return reply["body"]

    def start(self, code, *lines):
        path = self.ask("dumpCell", code=code)["sourcePath"]
        self.ask("setBreakpoints", source={"path": path}, breakpoints=[{"line": line} for line in lines])
        self.request = self.kernel.client.execute(code, stop_on_error=False)

    def stop(self):
        """Waits for one, and gives its reason and each call with its line."""
        while (content := self.kernel.client.get_iopub_msg(timeout=120)["content"]).get("event") != "stopped":
            pass
        self.calls = self.ask("stackTrace")["stackFrames"]
        return content["body"]["reason"], [f"{call['name']}:{call['line']}" for call in self.calls]

    def move(self, command):
        self.ask(command)
        return self.stop()[1][0]

    def value(self, expression, call=0):
        return self.ask("evaluate", expression=expression, frameId=self.calls[call]["id"])["result"]

    def finish(self):
        self.ask("continue")
        return self.kernel.finish(self.request)


@pytest.fixture
def debugging(kernel):
    started = Debugging(kernel)
    yield started
    started.ask("setExceptionBreakpoints", filters=[])
    started.ask("disconnect")


def test_a_breakpoint_shows_the_calls_and_a_scope_for_each_frame(debugging):
    debugging.start(PROGRAM, 6)
    assert debugging.stop() == ("breakpoint", ["(sum-squares 3 4):6", "the top level:7"])
    scopes = debugging.ask("scopes", frameId=debugging.calls[0]["id"])["scopes"]
    assert [scope["name"] for scope in scopes] == ["E2 (let)", "E1 (sum-squares)", "global"]
    rows = debugging.ask("variables", variablesReference=scopes[1]["variablesReference"])["variables"]
    assert [(row["name"], row["value"]) for row in rows] == [("a", "3"), ("b", "4")]
    assert debugging.value("(set! b 10) (list a first)") == "(3 9)"
    assert debugging.value("a", call=1) == "Error: Unbound variable: a"
    assert debugging.finish().printed == "109\n"


def test_steps_go_in_over_and_out(debugging):
    debugging.start(PROGRAM, 7)
    debugging.stop()
    moves = ["stepIn", "next", "next", "stepIn", "stepOut", "stepOut", "next"]
    assert [debugging.move(each) for each in moves] == [
        "(sum-squares 3 4):4", "(sum-squares 3 4):5", "(sum-squares 3 4):6", "(square 4):2",
        "(sum-squares 3 4):6", "the top level:7", "the top level:8",
    ]  # fmt: skip
    assert debugging.finish().reply["status"] == "ok"


def test_a_line_with_two_calls_is_reached_once_in_each_frame(debugging):
    debugging.start("(define (fib n)\n  (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))\n(fib 2)", 2)
    seen = [debugging.stop()[1][0], debugging.move("continue"), debugging.move("continue")]
    assert (seen, debugging.finish().result) == (["(fib 2):2", "(fib 1):2", "(fib 0):2"], "1")


def test_step_over_follows_a_loop(debugging):
    debugging.start("(define (f)\n  (let go ((i 0))\n    (if (< i 2) (go (+ i 1)) i)))\n(list (f))", 2)
    debugging.stop()
    assert [debugging.move("next") for _ in range(4)] == ["(go 0):3", "(go 1):3", "(go 2):3", "the top level:4"]
    assert debugging.finish().result == "(2)"


def test_it_stops_at_an_error_that_no_handler_takes_and_the_run_is_then_kept(debugging, kernel):
    debugging.ask("setExceptionBreakpoints", filters=["error"])
    debugging.start("(guard (e (#t 0)) (car 0))\n(define (f x) (+ 1 (car x)))\n(f 5)")
    assert debugging.stop() == ("exception", ["(f 5):2", "the top level made a tail call:3"])
    assert debugging.finish().reply["evalue"] == "car: expected a pair, but got 5"
    assert kernel("%continue 1").result == "2"


def test_bkpt_pauses(debugging):
    debugging.start("(define (f x) (bkpt) x)\n(list (f 5))")
    assert debugging.stop()[0] == "breakpoint"
    assert debugging.finish().result == "(5)"


def test_a_loop_can_be_paused_and_interrupted_and_still_go_on(debugging, kernel):
    debugging.start("(define go #t) (display 1) (let spin () (if go (spin) 'done))")
    while kernel.client.get_iopub_msg(timeout=120)["msg_type"] != "stream":
        pass
    debugging.ask("pause")
    assert debugging.stop()[0] == "pause"
    assert debugging.ask("debugInfo")["stoppedThreads"] == [1]
    kernel.manager.interrupt_kernel()
    assert kernel.finish(debugging.request).reply["ename"] == "Interrupted"
    assert kernel("(set! go #f)\n%continue").result == "done"


def test_time_spent_paused_does_not_count(debugging, kernel):
    kernel("%limits seconds 3")
    debugging.start("(bkpt) (let go ((i 0)) (if (< i 3000) (go (+ i 1)) i))")
    debugging.stop()
    time.sleep(3.2)
    result = debugging.finish().result
    kernel("%limits seconds 0")
    assert result == "3000"


def test_an_unknown_request_is_refused_with_a_reply(debugging):
    assert debugging.reply("stepBack")["message"] == "This debugger has no stepBack"
