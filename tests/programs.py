"""Seeded random programs. Names are few, so that shadowing is everywhere, and types are tracked, so that most run."""

import random

NAMES = "abxy"
KINDS = ("number", "number", "procedure", "list")


class Generator:
    """With `pure` there is no mutation, output or continuation."""

    def __init__(self, seed, pure=False, mistakes=0.004):
        self.random = random.Random(seed)
        self.pure = pure
        self.mistakes = mistakes

    def program(self, depth=4):
        scope, forms = {}, [] if self.pure else ["(define saved #f) (define jumps 0) (define kept '())"]
        for name in self.random.sample(NAMES, 3):
            kind = self.random.choice(KINDS)
            forms.append(f"(define {name} {self.make(kind, scope, depth - 2)})")
            scope[name] = kind
        return [*forms, self.make("number", scope, depth)]

    def make(self, kind, scope, depth):
        pick = self.random
        if pick.random() < self.mistakes:
            return pick.choice(["nobody", "'symbol", "#t", "(car 5)", "((lambda (a) a))", "(vector-ref (vector) -1)"])
        known = [name for name in scope if scope[name] == kind]
        if depth <= 0 or pick.random() < 0.08:
            if known and pick.random() < 0.8:
                return pick.choice(known)
            if kind == "procedure":
                return self.procedure(scope, 0)
            return "'(1 2)" if kind == "list" else pick.choice(["0", "1", "2", "-3", "7", "1/2"])
        forms = [self.let, self.conditional, self.block, self.loop, *[getattr(self, f"of_{kind}")] * 4]
        return pick.choice(forms + [self.effect] * (0 if self.pure else 3))(kind, scope, depth - 1)

    def fill(self, template, scope, depth):
        """N, P, L and T in the template become a number, a procedure, a list and a test."""
        kinds = {"N": "number", "P": "procedure", "L": "list"}
        return "".join(
            self.test(scope, depth) if c == "T" else self.make(kinds[c], scope, depth) if c in kinds else c
            for c in template
        )

    def test(self, scope, depth):
        simple = ["(< N N)", "(= N N)", "(null? L)", "(eqv? N 1)", "(memv N L)", "(zero? N)"]
        return self.fill(
            self.random.choice(simple + ["(and T T)", "(or T T)", "(not T)"] * (depth > 0)), scope, depth - 1
        )

    def procedure(self, scope, depth):
        name = self.random.choice(NAMES)
        return f"(lambda ({name}) {self.make('number', scope | {name: 'number'}, depth)})"

    def of_number(self, _, scope, depth):
        options = ["(+ N N)", "(- N N)", "(* N 2)", "(P N)", "(P N)", "(length L)", "(car (cons N L))", "(apply + L)"]
        options += [
            "(fold-left + N L)",
            "(or (and T N) N)",
            "(/ N 2)",
            "(apply P (list N))",
            "((lambda a (car a)) N N)",
        ]
        return self.fill(self.random.choice(options), scope, depth)

    def of_procedure(self, _, scope, depth):
        return self.procedure(scope, depth)

    def of_list(self, _, scope, depth):
        options = ["(cons N L)", "(list N N)", "(map P L)", "(append L L)", "`(,N ,@L)", "(filter positive? L)"]
        return self.fill(self.random.choice(options), scope, depth)

    def let(self, kind, scope, depth):
        keyword, inner, rows = self.random.choice(["let", "let*", "apply"]), dict(scope), []
        for name in self.random.sample(NAMES, self.random.randint(1, 2)):
            bound = self.random.choice(KINDS)
            rows.append((name, self.make(bound, inner if keyword == "let*" else scope, depth)))
            inner[name] = bound
        body = self.make(kind, inner, depth)
        if keyword == "apply":
            return f"((lambda ({' '.join(name for name, _ in rows)}) {body}) {' '.join(value for _, value in rows)})"
        return f"({keyword} ({' '.join(f'({name} {value})' for name, value in rows)}) {body})"

    def conditional(self, kind, scope, depth):
        options = ["(if T @ @)", "(cond (T @) (T @) (else @))", "(case N ((0 1) @) ((2 z) @) (else @))"]
        return self.fill(self.random.choice(options).replace("@", kind[0].upper()), scope, depth)

    def block(self, kind, scope, depth):
        names = self.random.sample(NAMES, 2)
        inner, forms = {name: each for name, each in scope.items() if name not in names}, []
        for name in names:
            bound = self.random.choice(KINDS)
            forms.append((name, self.make(bound, inner, depth)))
            inner[name] = bound
        body = self.make(kind, inner, depth)
        if self.random.random() < 0.3:
            return f"(letrec* ({' '.join(f'({name} {value})' for name, value in forms)}) {body})"
        return f"(let () {' '.join(f'(define {name} {value})' for name, value in forms)} {body})"

    def loop(self, kind, scope, depth):
        name = self.random.choice(NAMES)
        start, inner = self.make(kind, scope, depth - 1), scope | {name: kind}
        step = self.make(kind, inner, depth - 1)
        options = [
            f"(let go ((i 0) ({name} {start})) (if (< i 2) (go (+ i 1) {step}) {name}))",
            f"(let go ((i 0) ({name} {start})) (if (< i 2) (car (list (go (+ i 1) {step}))) {name}))",
            f"(let go ((i 0) ({name} {start})) (let in ((j 0)) (cond ((> i 1) {name}) ((> j 0) (go (+ i 1) {step}))"
            " (else (in (+ j 1))))))",
            f"(let () (define (ping i {name}) (if (< i 3) (pong (+ i 1) {step}) {name}))"
            f" (define (pong i {name}) (if (odd? i) (ping (+ i 1) {name}) {step})) (ping 0 {start}))",
            f"(do ((i 0 (+ i 1)) ({name} {start} {step})) ((= i 2) {name}))",
        ]
        return self.random.choice(options[:-1] if self.pure else options)

    def effect(self, kind, scope, depth):
        options = [
            "(begin (display N) @)",
            "(begin (set! kept (cons P kept)) @)",
            "(begin (show-frames) @)",
            "(call/cc (lambda (k) (if T (k @) @)))",
            "(begin (call/cc (lambda (k) (set! saved k))) @)",
            "(begin (if (and saved (< jumps 2)) (begin (set! jumps (+ jumps 1)) (saved 0))) @)",
            "(guard (e (#t @)) (if T (raise 'up) @))",
            "(dynamic-wind (lambda () (display 'in)) (lambda () @) (lambda () (display 'out)))",
            "(force (delay @))",
            "(begin (display (pending-calls)) @)",
            "(let ((p (cons 0 0))) (set-car! p @) (car p))",
        ]
        for name, bound in scope.items():
            if bound != "procedure":  # A procedure assigned to its own name could run for ever.
                options += [f"(begin (set! {name} {bound[0].upper()}) @)"] * 3
        return self.fill(self.random.choice(options).replace("@", kind[0].upper()), scope, depth)
