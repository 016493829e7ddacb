"""Reading and printing, including text as people really save and paste it."""

import random
import struct
from fractions import Fraction

import pytest

from envkernel.data import values as v
from envkernel.data.equality import equal
from envkernel.data.numbers import rational, rectangular
from envkernel.data.printer import brief, to_text
from envkernel.data.source import Source
from envkernel.syntax.datum import plain
from envkernel.syntax.reader import read_all

from ..support import error_of, interpreter, table

ALPHABET = "ab1+-.#|\\\"'(); \n\t\0λé😀\u200b\xa0\u2212\ufb01\u201c@ie/\xad\u2217\u2010"
PROGRAM = '; café\n(define (greet name)\n  (string-append "¡hola\n" name))\n(display (greet "€"))\n'


def random_value(pick, made, depth=0):
    text = "".join(pick.choices(ALPHABET, k=pick.randint(0, 4)))
    if depth < 4 and pick.random() < 0.5:
        is_pair = pick.random() < 0.7
        made.append(node := v.cons(0, 0) if is_pair else v.Vector([]))
        parts = [random_value(pick, made, depth + 1) for _ in range(2 if is_pair else pick.randint(0, 3))]
        if is_pair:
            node.car, node.cdr = parts
        else:
            node.items = parts
        return node
    double = struct.unpack("d", pick.randbytes(8))[0]
    ratio = rational(Fraction(pick.randint(-99, 99), pick.randint(1, 9)))
    numbers = [
        pick.getrandbits(pick.choice([4, 70, 20000])) - 8,
        double,
        ratio,
        rectangular(ratio, 1),
        rectangular(1, double),
    ]
    others = [
        v.String(text),
        v.intern(text),
        v.Char.of(pick.choice(ALPHABET)),
        v.Bytevector(bytearray(pick.randbytes(2))),
    ]
    return pick.choice([*numbers, *others, *others, v.NIL, v.TRUE, v.FALSE, *made[:2]])


@pytest.mark.parametrize("seed", range(8))
def test_what_write_prints_read_gives_back(seed):
    pick = random.Random(seed)
    for _ in range(250):
        value = random_value(pick, [])
        for shared in (False, True):
            text = to_text(value, shared=shared)
            [form] = read_all(Source("text", text))
            assert equal(plain(form.datum), value), text
            assert to_text(plain(form.datum), shared=shared) == text


def test_a_shortened_value_says_how_large_it_is():
    assert brief(v.make_list(range(500)), 12) == "(0 1 2 3 4 … [500 items]"
    assert brief(v.String("x" * 99), 5) == '"xxxx… [99 characters]'
    assert brief(10**50_000) == "#<number of about 50,001 digits>"


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_any_encoding_and_line_ending_gives_the_same_result(folder, encoding, ending):
    (folder / "p.scm").write_bytes(PROGRAM.replace("\n", ending).encode(encoding))
    for use in ('(load "p.scm")', '(include "p.scm")'):
        assert interpreter().run(use).output == "¡hola\n€"


@pytest.mark.parametrize(
    ("source", "value"),
    [("(+\xa01\u200b2\u2003\ufeff3)", 6), ("(\u2212 5 \u22122)", 7), ("(de\ufb01ne x 1) x", 1), ("#lang sicp\r\n4", 4)],
)
def test_pasted_text_that_works(source, value):
    assert interpreter().run(source).value == value


@pytest.mark.parametrize(
    ("source", "words"),
    table("""
(display \u201chi\u201d) => curly quote
(car \u2019(1)) => curly quote
> (define x 1) => looks like a prompt
1 ]=> (define x 1) => looks like a prompt
(DEFINE (F X) X) => case-sensitive
#lang racket/gui => DrRacket header
#reader(lib "htdp-beginner-reader.ss" "lang") => DrRacket header
(load "nothing.scm") => there is no file "nothing.scm"
(load ".") => is a folder
(include "no/such.scm") => there is no folder "no"
(list 1] => does not match
"open => never closed
(a . b c) => Exactly one element
#<procedure f> => cannot be read back
"""),
)
def test_pasted_text_that_gets_its_cause(folder, source, words):
    assert words in str(error_of(interpreter(), source))


def test_a_file_is_found_beside_the_one_that_names_it(folder):
    (folder / "lib").mkdir()
    (folder / "lib/a.scm").write_text('(load "b.scm")')
    (folder / "lib/b.scm").write_text("\n(car 0)")
    assert "b.scm, line 2" in str(error_of(interpreter(), '(load "lib/a.scm")'))


def tangle(rng):
    """Lists of atoms and lists, with some dotted, shared or circular."""
    atoms = [v.NIL, v.NIL, v.TRUE, 7, -2.5, v.intern("a b"), v.Vector([1])][: rng.choice([6, 6, 7])]
    pairs = [v.cons(rng.choice(atoms), rng.choice(atoms)) for _ in range(rng.randrange(1, 25))]
    for index, pair in enumerate(pairs[1:], 1):
        setattr(rng.choice(pairs[max(0, index - 2) : index]), rng.choice(["car", "cdr", "cdr"]), pair)
    if rng.random() < 0.3:
        rng.choice(pairs).cdr = rng.choice(pairs)
    return pairs[0]


@pytest.mark.parametrize("seed", range(5))
def test_a_text_with_a_limit_starts_as_the_whole_does(seed):
    rng = random.Random(seed)
    for _ in range(300):
        numbers = [rng.choice([0, 7, -12, 10**9, 2.5][: rng.choice([1, 3, 5])]) for _ in range(rng.randrange(12))]
        value = tangle(rng) if rng.random() < 0.7 else v.Vector(numbers * rng.choice([1, 20]))
        limit = rng.choice([5, 16, 60, 300])
        whole, short = to_text(value), to_text(value, limit=limit)
        if len(whole) <= limit:
            assert short == whole
        elif "#0=" not in whole:
            assert len(short) > limit and whole.startswith(short)
