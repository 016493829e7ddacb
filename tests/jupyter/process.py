"""A real kernel process, driven through jupyter_client."""

import time
from typing import NamedTuple


class Ran(NamedTuple):
    reply: dict
    messages: list

    def contents(self, kind):
        return [message["content"] for message in self.messages if message["msg_type"] == kind]

    @property
    def result(self):
        return next((content["data"]["text/plain"] for content in self.contents("execute_result")), None)

    @property
    def printed(self):
        return "".join(content["text"] for content in self.contents("stream"))


class Kernel:
    def __init__(self, manager, client):
        self.manager, self.client = manager, client

    def finish(self, request, on_message=lambda message: None):
        messages = []
        while not messages or messages[-1]["content"].get("execution_state") != "idle":
            message = self.client.get_iopub_msg(timeout=120)
            if message["parent_header"].get("msg_id") == request:
                messages.append(message)
                on_message(message)
        while (reply := self.client.get_shell_msg(timeout=120))["parent_header"]["msg_id"] != request:
            pass
        return Ran(reply["content"], messages)

    def control_reply(self, kind):
        while (reply := self.client.get_control_msg(timeout=120))["msg_type"] != kind:
            pass
        return reply["content"]

    def __call__(self, code, **options):
        return self.finish(self.client.execute(code, stop_on_error=False, **options))

    def interrupt(self, code, after=0.0, once="stream"):
        """Interrupt `code` some seconds after its first message of the kind `once`."""
        waiting = [True]

        def on_message(message):
            if message["msg_type"] == once and waiting and waiting.pop():
                time.sleep(after)
                self.manager.interrupt_kernel()

        return self.finish(self.client.execute(code, stop_on_error=False), on_message)
