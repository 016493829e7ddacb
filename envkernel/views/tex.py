"""A derivation as a LaTeX document that needs only the base packages. What does not fit becomes a lemma of its own."""

from __future__ import annotations

import re

from ..models.alternatives.derivation import Derivation, Judgment
from .derivation import conclusion, legend_line
from .markup import columns_of, safe

_WIDEST = 170
_TALLEST = 8
_SYMBOLS = {
    "⊢": r"\vdash",
    "⇓": r"\Downarrow",
    "⟨": r"\langle",
    "⟩": r"\rangle",
    "λ": r"\lambda",
    "→": r"\to",
    "…": r"\ldots",
}
_PREAMBLE = r"""\documentclass{article}
\usepackage[landscape,margin=1.5cm]{geometry}
\usepackage{amsmath,graphicx}
\pagestyle{empty}
\setlength{\parindent}{0pt}
\newcommand{\infer}[3]{\dfrac{#2}{#3}\,{\scriptstyle\textsf{#1}}}
\newsavebox{\tree}
\newcommand{\fit}[1]{\sbox{\tree}{\footnotesize$#1$}\par\bigskip
  \ifdim\wd\tree>\linewidth\resizebox{\linewidth}{!}{\usebox{\tree}}\else\usebox{\tree}\fi\par}
\begin{document}
"""


def _character(match: re.Match[str]) -> str:
    char = match[0]
    if char in _SYMBOLS:
        return f"\\ensuremath{{{_SYMBOLS[char]}}}"
    if char.isascii():
        return r"\ " if char.isspace() else f"\\symbol{{{ {chr(39): 13}.get(char, ord(char)) }}}"
    return f"\\symbol{{92}}x{ord(char):x};"


def typed(text: str) -> str:
    """Text exactly as it is, in the typewriter font."""
    return "\\texttt{" + re.sub(r"[^A-Za-z0-9()+*/=.,:;<>-]", _character, safe(text)) + "}"


def _width(judgment: Judgment, opened: set[int]) -> float:
    above = sum(_width(each, opened) + 2 for each in judgment.premises) if id(judgment) in opened else 0
    return max(above, columns_of(conclusion(judgment))) + 0.8 * len(judgment.rule) + 1


def _fitting(root: Judgment) -> set[int]:
    """The judgments, nearest the root first, whose premises can show within the width."""
    opened = {id(root)}
    todo = [(each, 1) for each in root.premises]
    for judgment, depth in todo:
        opened.add(id(judgment))
        if depth > _TALLEST or (judgment.premises and _width(root, opened) > _WIDEST):
            opened.remove(id(judgment))
        else:
            todo += [(each, depth + 1) for each in judgment.premises]
    return opened


def _infer(judgment: Judgment, opened: set[int], lemmas: list[Judgment]) -> str:
    if judgment.premises and id(judgment) not in opened:
        lemmas.append(judgment)
        return f"\\overset{{\\textstyle\\mathcal{{D}}_{{{len(lemmas) - 1}}}}}{{{typed(conclusion(judgment))}}}"
    above = "\\quad\n".join(_infer(each, opened, lemmas) for each in judgment.premises)
    rule = "stuck" if judgment.stuck else re.sub(r"[^A-Za-z!*-]", "", judgment.rule)
    return f"\\infer{{{rule}}}{{{above}}}{{{typed(conclusion(judgment))}}}"


def derivation_tex(derivation: Derivation) -> str:
    lemmas = [derivation.root] if derivation.root else []
    parts = []
    for number, lemma in enumerate(lemmas):
        name = f"\\mathcal{{D}}_{{{number}}} = " if number else ""
        parts.append(f"\\fit{{{name}{_infer(lemma, _fitting(lemma), lemmas)}}}")
    lines = [*filter(None, [derivation.ending]), *map(legend_line, derivation.legend.frames)]
    parts += ["\\bigskip\\footnotesize\\raggedright", *(f"{typed(line)}\\par" for line in lines)]
    return _PREAMBLE + "\n".join(parts) + "\n\\end{document}\n"
