"""Random programs for the judge. A name's first letter fixes its type, so that they run under either scope rule."""

import re
from itertools import accumulate

PRELUDE = "(define-record-type box-type (box item) box? (item unbox set-box!))"
MACROS = """
(define-syntax swap! (syntax-rules () ((_ a b) (let ((n a)) (set! a b) (set! b n)))))
(define-syntax small-or (syntax-rules () ((_ a b) (let ((n2 a)) (if (< n2 2) n2 b)))))
(define-syntax next-of (syntax-rules () ((_ a) (stream-car (stream-cdr (from a))))))
(define-syntax adder (syntax-rules () ((_ a) (lambda (n) (+ n a)))))
"""
# N number, F procedure, L list of numbers, V vector of procedures, B box of a procedure, T table of procedures,
# S stream, P promise of a procedure, W string, Y bytevector, R parameter, E effect, C character,
# K continuation, X environment, G long list, H long vector, M mistake.
NAMES = {
    "N": ["n", "n2", "n3"],
    "F": ["f", "f2"],
    "K": ["k", "k2"],
    **{kind: [kind.lower()] for kind in "LVBTSPWYRXGH"},
}
SIMPLE = {
    "N": ["0", "1", "2", "7"], "F": ["(lambda (n) N)", "(lambda (n2) (+ n2 N))"], "L": ["(list N N)"], "V": ["(vector F F)"],
    "B": ["(box F)"], "T": ["(make-equal-hash-table)"], "S": ["(from N)"], "P": ["(delay F)"], "W": ["(string C C)"],
    "Y": ["(bytevector 1 2)"], "R": ["(make-parameter N F)"], "C": ["#\\a", "#\\z"], "K": ["(lambda (n) n)"],
    "X": ["(the-environment)", "((lambda (n f) (the-environment)) N F)"], "G": ["(iota 120)"], "H": ["(make-vector 90 0)"],
    "M": ["(raise N)", "(raise N)", "(raise-continuable N)", "(error N)", "(car N)", "nowhere", "((lambda (n) n))", "(N N)"],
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
_AGAIN = "(if (< 0 turns) (begin (set! turns (- turns 1)) (k N)) N)"
_WIND = "(dynamic-wind (lambda () E) (lambda () N) (lambda () E))"
_OUT_OF_WIND = "(call/cc (lambda (k2) (guard (e ((< N 2) N)) (dynamic-wind (lambda () N) (lambda () (k2 N)) (lambda () (if (< N 1) M N))))))"
# A program takes up a few of these, so that it has enough of each for them to meet.
THEMES = {
    "escapes": {"N": ["(call/cc (lambda (k2) N))", "(call/cc (lambda (k2) (+ 1 (F (k2 N)))))", "(K N)"], "F": ["(lambda (n) (K N))"]},
    "re-entry": {"N": ["(call/cc (lambda (k2) (set! k k2) N))", _AGAIN], "E": [_AGAIN]},
    "winding": {"N": [_WIND, _OUT_OF_WIND], "E": [_WIND]},
    "raising": {
        "N": [
            "(guard (e ((number? e) (+ e N)) (else N)) N)", "(guard (e ((number? e) N)) (+ N M))", "(guard (e ((< N 1) N)) (F M))",
            "(with-exception-handler (lambda (e) N) (lambda () (+ N (raise-continuable N))))",
            "(with-exception-handler (lambda (e) N) (lambda () N))", "(if (< N 1) M N)",
        ],
        "F": ["(guard (e (else (lambda (n) N))) (begin M F))"],
    },
    "amb": {"N": ["(amb N N)", "(amb 0 1 N)", "(if (< N 2) (amb) N)"], "F": ["(amb F F)"]},
    "eval": {"N": ["(eval (quote N) X)"], "F": ["(eval (quote F) X)"], "E": ["(eval (quote (define n3 N)) X)", "(eval (quote E) X)"]},
    "macros": {"N": ["(small-or N N)", "(next-of N)"], "F": ["(adder N)"], "E": ["(swap! n n2)"]},
    "long data": {"N": ["(car (list-tail G 110))"], "E": ["(set-car! (list-tail G 110) N)", "(vector-set! H 85 F)"]},
    "mistakes": {"N": ["(if (< N 2) N M)"], "E": ["M"]},
}  # fmt: skip
_NEEDS = {"re-entry": ["k"], "eval": ["x"], "macros": ["n", "n2"], "long data": ["g", "h"]}


def _bound_at(template, position):
    """The parameters of the lambdas around a place in a template. What is raised has no known type."""
    names = []
    for found in re.finditer(r"\(lambda \(([\w ]+)\)", template[:position]):
        depths = accumulate({"(": 1, ")": -1}.get(each, 0) for each in template[found.start() : position])
        if min(depths) > 0:
            names += found[1].split()
    return [name for name in names if name != "e"]


class Programs:
    def __init__(self, random, most_themes=4):
        self.random = random
        self.themes = random.sample(sorted(THEMES), random.randint(0, most_themes))

    def cells(self):
        self.known = []
        first = ["(define (from n) (cons-stream n (from (+ n 1))))"]
        first += ["(define turns 2)"] if "re-entry" in self.themes else []
        first += [MACROS] if "macros" in self.themes else []
        needed = [name for theme in self.themes for name in _NEEDS.get(theme, [])]
        kinds = ["N", "F", *self.random.sample("NFLVBTSPWYR", 5 - len(self.themes))]
        for name in [*needed, *(self.random.choice(NAMES[kind]) for kind in kinds)]:
            first.append(f"(define {name} {self.make(name[0].upper(), 0 if name in needed else 2)})")
            self.known.append(name)
        later = [self.fill(self.random.choice(["E N", "E E N"]), 3) for _ in range(2)]
        return [" ".join([*first, "0"]), *later]

    def template(self, kind, usual):
        special = [each for theme in self.themes for each in THEMES[theme].get(kind, [])]
        return self.random.choice(special if special and self.random.random() < 0.5 else usual)

    def fill(self, template, depth):
        def filling(hole):
            return self.within(_bound_at(template, hole.start()), lambda: self.make(hole[0], depth - 1))

        return re.sub("[A-Z]", filling, template)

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
            return self.fill(self.template("E", COMPOUND["E"]), min(depth, 2))
        known = [name for name in self.known if name[0].upper() == kind]
        if known and pick.random() < (0.85 if depth <= 0 or kind not in "NF" else 0.25):
            return pick.choice(known)
        if depth <= 0 or kind in "CM":
            return self.fill(pick.choice(SIMPLE[kind]), 0)
        if pick.random() < 0.4:
            return self.binding(kind, depth)
        return self.fill(self.template(kind, COMPOUND.get(kind, []) + SIMPLE[kind][:2]), depth)

    def binding(self, kind, depth):
        bound = self.random.choice("NNNFFFLVBTSPWYR" + "X" * ("eval" in self.themes))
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
