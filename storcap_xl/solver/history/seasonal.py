"""Coming stock, with seasons. udf_docs/developers/methods.md gives the reasoning.

Stock is a level, plus a trend, plus a disturbance that lingers, plus a yearly season, plus
noise: a Gaussian process in time, which is counted in years. Each mix of those parts gives a Student
t forecast that allows for the unknown level and scale. They are pooled by how well each fits.
"""

import itertools
import math
from functools import partial

import numpy as np

from storcap_xl.solver.arrays import Floats, Ints
from storcap_xl.solver.history.forecast import Forecast
from storcap_xl.solver.memory import remembered

_MOST_POINTS = 64  # that are fitted: the work grows with their cube
_RECENT_YEARS = 5  # older stock is used only where these years have fewer points than that
_FEWEST_A_YEAR = 3.5  # quarters can show a season, and half years cannot
_NEARLY = 0.98  # so that 52 weeks make a year
_LEAST_MEMORY = 0.25  # as a correlation

_LINGER_YEARS = (0.1, 0.5, 10)
_FADING_YEARS = 10  # over which a trend that wanders is lost
_STEADY_YEARS = 30  # over which a steady one bends
_SEASON_YEARS = 30  # over which a season changes its shape
_BROAD, _SHARP = 2, 16  # seasons whose peaks last some months, and some weeks
# Neighbouring periods say less than the model thinks, so the likelihood counts by its root.
_TEMPER = 0.5
_LEAST_WEIGHT = 3e-3  # beside the best mix

# A row a mix, and a column for the variance of each part of `_covariances`.
_MIXES = np.array(
    [
        [*trend, *season, noise, *lingering]
        for trend, season, noise, lingering in itertools.product(
            ((0, 0), (1, 0), (16, 0), (0, 16)),
            ((0, 0), (0.1, 0), (1, 0), (10, 0), (0, 0.1), (0, 1)),
            (0.001, 0.03),
            np.eye(len(_LINGER_YEARS)).tolist(),
        )
    ]
)
_TRENDS = slice(0, 2)
_LOG_PRIOR = -np.sqrt(_MIXES[:, _TRENDS].sum(axis=1)) / 2  # steep trends are less likely


def _covariances(years: Floats) -> Floats:
    """A row a part: its covariance between times that far apart.

    A trend's slope has a variance of 1, as have a year's steps of a disturbance.
    """
    faded, phase = math.sqrt(3) * years / _FADING_YEARS, np.sin(np.pi * years) ** 2
    fading = _FADING_YEARS**2 / 3 * (1 + faded) * np.exp(-faded)
    steady = _STEADY_YEARS**2 * np.exp(-((years / _STEADY_YEARS) ** 2) / 2)
    seasons = [np.exp(-shape * phase - years / _SEASON_YEARS) for shape in (_BROAD, _SHARP)]
    lingering = [span / 2 * np.exp(-years / span) for span in _LINGER_YEARS]
    return np.array([fading, steady, *seasons, years == 0, *lingering])


def spans_a_year(periods: int, periods_a_year: float) -> bool:
    return periods >= _NEARLY * periods_a_year


def may_have_seasons(totals: Floats, periods_a_year: float) -> bool:
    """Whether there is a year of stock, in which a swing lasts a month or is back a year later.

    >>> may_have_seasons(np.array([50, 50, 60, 90, 90, 60] * 3), periods_a_year=6)
    True
    """
    if periods_a_year < _FEWEST_A_YEAR or not spans_a_year(len(totals), periods_a_year):
        return False
    recent = _recent(totals, periods_a_year)
    times = np.arange(len(recent))
    swings = recent - np.polyval(np.polyfit(times, recent, 1), times)
    if swings.std() < 0.5:  # no more than rounding to whole pallets
        return False
    month, year = max(round(periods_a_year / 12), 1), round(periods_a_year)
    memory = max(swings[lag:] @ swings[:-lag] for lag in (month, year)) / (swings @ swings)
    return bool(memory >= _LEAST_MEMORY)


def _recent(totals: Floats, periods_a_year: float) -> Floats:
    return totals[-max(math.ceil(_RECENT_YEARS * periods_a_year), _MOST_POINTS) :]


def _sampled_ages(length: int) -> Ints:
    """How many periods before the last one each fitted point lies."""
    if length <= _MOST_POINTS:
        return np.arange(length)
    # An even stride could meet the same weekday, or week of the month, every time.
    stretches, golden = np.arange(_MOST_POINTS), (math.sqrt(5) - 1) / 2
    places = stretches + golden * stretches % 1
    return np.unique((places * length / _MOST_POINTS).astype(np.int64))


@remembered(6)  # a history and its backtest take six
def _roots(length: int, periods_a_year: float) -> list[Floats]:
    """Each mix's Cholesky factor. The stock has no part in it, so all lanes and classes share it."""
    # Only here, so that a cell function with no seasons need not wait for it.
    from scipy.linalg.lapack import dpotrf

    ages = _sampled_ages(length)
    lags = np.abs(ages[:, None] - ages)
    by_lag = _MIXES @ _covariances(np.arange(length) / periods_a_year)
    return [dpotrf(mix.take(lags).T, lower=1, overwrite_a=1)[0] for mix in by_lag]


class SeasonalOutlook:
    """The model, fitted to each period's total stock."""

    def __init__(self, totals: Floats, periods_a_year: float) -> None:
        from scipy.linalg.lapack import dtrtrs

        recent = _recent(totals, periods_a_year)
        self._periods_a_year, self._ages = periods_a_year, _sampled_ages(len(recent))
        self._latest, self._degrees = recent[-1], len(self._ages) - 1
        known = np.column_stack([np.ones(len(self._ages)), recent[-1 - self._ages] - self._latest])
        # Whitening the constant and the stock alike is generalised least squares.
        roots = _roots(len(recent), periods_a_year)
        solved = np.array([dtrtrs(root, known, lower=1)[0] for root in roots])
        ones, stock = solved.transpose(2, 0, 1)
        information = (ones * ones).sum(axis=1)
        levels = (ones * stock).sum(axis=1) / information
        residuals = stock - levels[:, None] * ones
        # The points that were passed over may be all that moves.
        squares = np.maximum((residuals * residuals).sum(axis=1), 1e-9)
        log_volumes = np.log([root.diagonal() for root in roots]).sum(axis=1)
        fit = -log_volumes - (np.log(information) + self._degrees * np.log(squares)) / 2
        belief = _TEMPER * fit + _LOG_PRIOR
        weights = np.exp(belief - belief.max())
        keep = np.flatnonzero(weights > _LEAST_WEIGHT)
        self._weights = weights[keep] / weights[keep].sum()
        self._mixes, self._roots = _MIXES[keep], [roots[mix] for mix in keep]
        self._ones, self._residuals = ones[keep], residuals[keep]
        self._information, self._levels = information[keep], levels[keep]
        self._variances = squares[keep] / self._degrees

    def at(self, steps: Ints, trend: bool = True) -> Forecast:
        """For those coming periods. With `trend` off, the trend stays where it has got to."""
        means, variances = self._each_mix(steps, trend)
        # One t a period, which is widened by as much as the mixes disagree.
        mean = self._weights @ means
        scale = np.sqrt(self._weights @ (variances + (means - mean) ** 2))
        return Forecast(
            weights=np.ones(1),
            means=self._latest + mean[None],
            scales=scale[None],
            degrees=self._degrees,
            replayed=np.zeros(1),  # the season stands for past peaks
            replayed_rise=np.zeros(len(steps)),
            at=partial(self.at, trend=trend),
            seasonal=True,
        )

    def _each_mix(self, steps: Ints, trend: bool) -> tuple[Floats, Floats]:
        """Means and squared scales: a row a mix, a column a period."""
        from scipy.linalg.lapack import dtrtrs

        lags = self._ages[:, None] + steps
        by_lag = _covariances(np.arange(lags.max() + 1) / self._periods_a_year)
        at_no_lag = self._mixes @ by_lag[:, 0]
        standing = np.zeros((len(self._mixes), len(self._ages)))
        if not trend:
            standing = self._mixes[:, _TRENDS] @ by_lag[_TRENDS, self._ages]
            by_lag[_TRENDS] = 0
        means, unexplained = np.empty((2, len(self._mixes), len(steps)))
        for row, (mix, root) in enumerate(zip(self._mixes @ by_lag, self._roots, strict=True)):
            links = dtrtrs(root, mix.take(lags) + standing[row, :, None], lower=1)[0]
            means[row] = self._levels[row] + self._residuals[row] @ links
            from_level = (1 - self._ones[row] @ links) ** 2 / self._information[row]
            unexplained[row] = at_no_lag[row] - (links * links).sum(axis=0) + from_level
        return means, unexplained * self._variances[:, None]
