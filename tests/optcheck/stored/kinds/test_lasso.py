import pytest


def test_the_minimiser_passes_and_a_near_miss_fails(run):
    run("certify lasso A=samples.libsvm lam=1 x=0,73/74", 0, "Objective: 0.9932432432")
    run("certify lasso samples.libsvm lam=1 x=23/15,7/555 --tol 0.5", 1, "gap: 0.909")


@pytest.mark.parametrize(("lam", "words"), [(0.25, "scikit-learn"), (2, "½ before the squares")])
def test_another_scaling_of_lambda_is_recognised(run, lam, words):
    run(f"certify lasso samples.libsvm lam={lam} x=0,73/74", 1, "It would pass with lam=1:", words)


def test_public_data(run, data_dir):
    run(f"solve lasso {data_dir}/regression/heart_scale lam=1.41", 0, "Objective: 65.55862286")
