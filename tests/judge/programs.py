"""Random programs for the judge. A name's first letter fixes its type, so that they run under either scope rule."""

import re

PRELUDE = "(define-record-type box-type (box item) box? (item unbox set-box!))"
# N number, F procedure, L list of numbers, V vector of procedures, B box of a procedure, T table of procedures,
# S stream, P promise of a procedure, W string, Y bytevector, R parameter, E effect, C character.
NAMES = {"N": ["n", "n2", "n3"], "F": ["f", "f2"], **{kind: [kind.lower()] for kind in "LVBTSPWYR"}}
SIMPLE = {
    "N": ["0", "1", "2", "7"], "F": ["(lambda (n) N)", "(lambda (n2) (+ n2 N))"], "L": ["(list N N)"], "V": ["(vector F F)"],
    "B": ["(box F)"], "T": ["(make-equal-hash-table)"], "S": ["(from N)"], "P": ["(delay F)"], "W": ["(string C C)"],
    "Y": ["(bytevector 1 2)"], "R": ["(make-parameter N F)"], "C": ["#\\a", "#\\z"],
}  # fmt: skip
COMPOUND = {
    "N": [
        "(+ N N)", "(F N)", "(F N)", "(F N)", "(car L)", "(stream-ref S 2)", "(stream-car S)", "(R)", "(apply F (list N))",
        "(bytevector-u8-ref Y 0)", "(call-with-values (lambda () N) F)", "(parameterize ((R N)) N)", "((force P) N)",
        "(let go ((i 0) (n N)) (if (< i 2) (go (+ i 1) N) n))",
    ],
    "F": ["(lambda (n3) E N)", "(vector-ref V 1)", "(unbox B)", "(force P)", "(hash-table-ref/default T 1 F)", "(car (map (lambda (n) F) L))"],
    "L": ["(cons N L)", "(map F L)"],
    "S": ["(cons-stream N S)", "(stream-cdr S)", "(stream-map F S)"],
    "E": [
        "(set-car! L N)", "(set-cdr! L (list N))", "(vector-set! V 1 F)", "(vector-fill! V F)", "(set-box! B F)",
        "(hash-table-set! T 1 F)", "(hash-table-set! T (modulo N 3) F)", "(hash-table-delete! T 1)", "(string-set! W 0 C)",
        "(string-fill! W C)", "(bytevector-u8-set! Y 0 (modulo N 9))", "(for-each F L)", "(stream-cdr S)", "(force P)",
        "(vector-for-each (lambda (f) E (f N)) V)", "(F N)",
    ],
}  # fmt: skip


class Programs:
    def __init__(self, random):
        self.random = random

    def cells(self):
        self.known = []
        first = ["(define (from n) (cons-stream n (from (+ n 1))))"]
        for kind in ["N", "F", *self.random.sample(sorted(NAMES), 5)]:
            name = self.random.choice(NAMES[kind])
            first.append(f"(define {name} {self.make(kind, 2)})")
            self.known.append(name)
        later = [self.fill(self.random.choice(["E N", "E E N"]), 3) for _ in range(2)]
        return [" ".join([*first, "0"]), *later]

    def fill(self, template, depth):
        """The names that a template's lambda or loop binds are known in all of it, which now and then is a mistake."""
        bound = re.findall(r"lambda \((\w+)", template)
        return self.within(bound, lambda: re.sub("[A-Z]", lambda hole: self.make(hole[0], depth - 1), template))

    def within(self, names, make):
        outer, self.known = self.known, [*self.known, *names]
        text, self.known = make(), outer
        return text

    def make(self, kind, depth):
        pick = self.random
        if kind == "E":
            if pick.random() < 0.35:
                name = pick.choice(self.known or ["n"])
                return f"(set! {name} {self.make(name[0].upper(), depth)})"
            return self.fill(pick.choice(COMPOUND["E"]), min(depth, 2))
        known = [name for name in self.known if name[0].upper() == kind]
        if known and pick.random() < (0.85 if depth <= 0 or kind not in "NF" else 0.25):
            return pick.choice(known)
        if depth <= 0 or kind == "C":
            return self.fill(pick.choice(SIMPLE[kind]), 0)
        if pick.random() < 0.4:
            return self.binding(kind, depth)
        return self.fill(pick.choice(COMPOUND.get(kind, []) + SIMPLE[kind][:2]), depth)

    def binding(self, kind, depth):
        bound = self.random.choice("NNFF" + "".join(NAMES))
        name, value = self.random.choice(NAMES[bound]), self.make(bound, depth - 1)
        body = self.within([name], lambda: self.fill(self.random.choice([kind, f"E {kind}"]), depth))
        return self.random.choice([
            f"(let (({name} {value})) {body})",
            f"(let* ((i 1) ({name} {value})) {body})",
            f"((lambda ({name}) {body}) {value})",
            f"(let ((i 0)) (define {name} {value}) {body})",
            f"(let (({name} {value})) (define {name} {value}) {body})",
            f"(let ((i 0)) (define (inner {name}) {body}) (inner {value}))",
            f"(if (< {self.make('N', 0)} 2) (let (({name} {value})) {body}) {self.make(kind, 0)})",
        ])  # fmt: skip
