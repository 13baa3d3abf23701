import numpy as np
import pytest

from oracles.generators.spd import SPECTRA, diagonal_spd, integer_spd, spd

from .extremes import sources


def test_integer_systems_are_exact():
    for seed in sources(40):
        p = integer_spd(seed)
        assert np.array_equal(p.A, p.A.T.round())
        assert np.array_equal(p.A @ p.x, p.b)
        assert np.linalg.eigvalsh(p.A) == pytest.approx(p.eigenvalues, rel=1e-6)
        assert p.eigenvalues[0] > 1e-9


@pytest.mark.parametrize("spectrum", SPECTRA)
@pytest.mark.parametrize("condition", [1, 10, 1e10])
def test_the_spectrum_is_as_stated(spectrum, condition):
    for seed in sources(5):
        p = spd(seed, condition=condition, spectrum=spectrum)
        assert np.array_equal(p.A, p.A.T)
        assert p.condition == condition
        assert np.linalg.eigvalsh(p.A) == pytest.approx(p.eigenvalues, rel=1e-4)
        assert condition == 1 or np.triu(p.A, 1).any()


def test_the_spectra_have_their_shapes():
    even, geometric, clustered, outlier = (
        diagonal_spd(0, n=10_000, condition=1e4, spectrum=name).A.diagonal() for name in SPECTRA
    )
    assert np.ptp(np.diff(even)) < 1e-9
    assert np.ptp(np.diff(np.log(geometric))) < 1e-9
    assert np.count_nonzero(np.diff(np.log(clustered)) > 0.01) == 2
    assert outlier[-2] <= 2 < outlier[-1]


@pytest.mark.parametrize("wrong", [{"n": 0}, {"condition": 0.5}, {"spectrum": "odd"}])
def test_impossible_requests_are_refused(wrong):
    with pytest.raises(ValueError, match=next(iter(wrong))):
        spd(0, **wrong)
