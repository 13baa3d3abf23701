import json
from pathlib import Path

import numpy as np
import pytest
from scipy.io import savemat

FAR = "Q=[[0,0,0],[1,0,0],[0,1,0],[0,0,1]]"


def test_vertices_may_be_columns(run):
    pair = json.loads(Path("pair.json").read_text())
    savemat("lab.mat", {"P": np.transpose(pair["P"]), "Q": pair["Q"]})
    run("certify tetrahedra lab.mat point=835/147,663/147,1248/147", 0, "transposed")
    run("certify tetrahedra lab.mat P=A.csv", 2, "must be 4 × 3 or 3 × 4, but it is 5 × 5")


@pytest.mark.parametrize("claim", ["", "point=none", "point=None", "point=[]", "point=empty.mat"])
def test_ways_to_claim_that_they_are_disjoint(run, claim):
    savemat("empty.mat", {"point": []})
    run(f"certify tetrahedra pair.json {FAR} {claim}", 0, "P and Q are disjoint")
    run(f"certify tetrahedra pair.json {claim}", 1, "both contain")


def test_a_point_for_a_disjoint_pair(run):
    run(f"certify tetrahedra pair.json {FAR} point=2,4,4", 1, "the right answer is point=none")


def test_a_misspelt_point_is_no_claim_that_there_is_none(run):
    savemat("answer.mat", {"pt": [2, 4, 4]})
    run(f"certify tetrahedra pair.json {FAR} answer.mat", 2, "point=answer.mat:pt")
