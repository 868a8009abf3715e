"""Holds Mix's bound and its plan against rival plans, on farms where only some things are known exactly."""

import copy
import os
import random
import unittest

import crop_farms
from runner import Refused, ask, priced

ROUNDS = int(os.environ.get("WINDROW_ROUNDS", "30"))
ERROR_FIELDS = ("test_error", "bin_error", "elevator_error")


def partly_known(seed):
    """A farm with every test typed and no error, and the same farm with a few blanks and a few errors."""
    r, exact = random.Random(seed), crop_farms.farm(seed)
    exact.pop("contracts", None)
    exact["mixing"]["max_bins"] = 2
    for elevator in exact["elevators"]:
        elevator["averages"] = False
    farm, errors = copy.deepcopy(exact), crop_farms.farm(seed, True)
    for row in r.sample(farm["bins"], r.choice([0, 1, 1, 2])):
        del row["quality"]["moisture"]
    for field in r.sample(ERROR_FIELDS, r.choice([0, 0, 1, 2])):
        farm[field] = {test: size for test, size in errors[field].items() if r.random() < 0.5}
    return exact, farm


class MixBounds(unittest.TestCase):
    def test_no_rival_beats_the_bound_or_is_far_ahead_of_the_plan(self):
        raced = 0
        for seed in range(ROUNDS):
            exact, farm = partly_known(seed)
            plan = ask(farm, "solve")
            self.assertIsNotNone(plan.get("bound"), f"seed {seed}")
            rival = ask(exact, "solve")
            try:
                objective = priced(farm, rival)
            except Refused:
                # A load aimed at a limit is too risky once its test has an error.
                continue
            raced += 1
            self.assertLessEqual(objective, plan["bound"] + 0.001, f"seed {seed}")
            self.assertLessEqual(objective, 1.001 * plan["objective"], f"seed {seed}")
        self.assertGreater(raced, ROUNDS // 2)
