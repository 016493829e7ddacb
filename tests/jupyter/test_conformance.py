"""jupyter_kernel_test, with a sample for each of its tests."""

import jupyter_kernel_test


class SchemeKernelTests(jupyter_kernel_test.KernelTests):
    kernel_name = "envkernel"
    language_name = "scheme"
    file_extension = ".scm"
    code_hello_world = '(display "hello, world")'
    code_stderr = '(display "oops" (current-error-port))'
    completion_samples = [{"text": "call-with-cu", "matches": {"call-with-current-continuation"}}]
    complete_code_samples = ["1", "(+ 1 2)", "%frames", '"a" ; note']
    incomplete_code_samples = ["(define (f x)", '"open', "%%step\n(f"]
    invalid_code_samples = [")", "#<what>"]
    code_page_something = "car?"
    code_generate_error = "(car 0)"
    code_execute_result = [{"code": "(+ 1 2)", "result": "3"}, {"code": "'(a . b)", "result": "(a . b)"}]
    code_display_data = [{"code": "%frames", "mime": "text/html"}, {"code": "(paint wave)", "mime": "image/svg+xml"}]
    code_history_pattern = "(+ 1*"
    supported_history_operations = ("tail", "range", "search")
    code_inspect_sample = "cons"
    code_clear_output = "(clear-output)"
