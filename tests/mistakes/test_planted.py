"""A seeded sample of the measure."""

import random
from collections import Counter

from .plant import own_programs, trials


def test_most_slips_get_a_true_mend_and_hardly_any_a_false_one():
    pick = random.Random(1)
    total = Counter()
    for text in own_programs():
        for _, facts, story in trials(text, lambda plantings: pick.sample(plantings, 20)):
            total.update(facts)
            assert "Internal error" not in story
    assert total["failing"] > 100
    assert total["false"] <= 0.02 * total["mends"]
    assert total["mends"] - total["false"] >= 0.65 * total["failing"]
    assert total["traced"] >= total["far"] / 2
