"""What total stock may be in the coming periods. udf_docs/developers/methods.md has the reasons.

`forecast_stock` chooses between the model in seasonal.py and the one here, which has no seasons.
Stock is a straight line, plus a disturbance that lingers (AR(1)), plus noise. For a given
persistence and noise share, a Kalman filter gives a Student t forecast that already allows for the
unknown line and scale. The forecast is the average of those, weighted by how well each fits.
"""

from functools import cached_property, partial

import numpy as np
from scipy.special import stdtr

from storcap_xl import limits
from storcap_xl.errors import OutOfRangeError
from storcap_xl.solver.arrays import Floats, Ints, as_amounts, check_positive, check_whole
from storcap_xl.solver.history.forecast import Forecast
from storcap_xl.solver.history.past import History
from storcap_xl.solver.history.peaks import yearly_peaks
from storcap_xl.solver.history.seasonal import SeasonalOutlook, may_have_seasons
from storcap_xl.solver.memory import remembered
from storcap_xl.solver.problem import Terms

FEWEST_PERIODS = 6

# Equal weights on these make the arcsine prior, which is Jeffreys' for a stationary AR(1).
_PERSISTENCES = np.sin((np.arange(32) + 0.5) / 32 * np.pi / 2)
_NOISE_SHARES = np.array([0, 0.3, 1, 3, 10, 30])  # of the variance of the disturbance's steps
_SURE = 0.95
_SETTLED = 110  # periods, after which the noisiest model's variance is steady to the last digit


class Outlook:
    """The model, fitted to each period's total stock."""

    def __init__(self, totals: Floats) -> None:
        if len(totals) < FEWEST_PERIODS:
            raise OutOfRangeError(
                f"looking ahead takes at least {FEWEST_PERIODS} periods, and there are {len(totals)}. "
                "Give a longer history"
            )
        self._totals, self._degrees = totals, len(totals) - 2
        persistence, noise = (grid.ravel() for grid in np.meshgrid(_PERSISTENCES, _NOISE_SHARES))
        state, variance, gram, log_volume = _filter(totals, persistence, noise)
        inverse = np.linalg.inv(gram[:, :2, :2])
        line = np.einsum("gij,gj->gi", inverse, gram[:, :2, 2])
        residual = np.maximum(gram[:, 2, 2] - (line * gram[:, :2, 2]).sum(axis=1), 1e-9)
        fit = (np.linalg.slogdet(inverse)[1] - log_volume - self._degrees * np.log(residual)) / 2
        weights = np.exp(fit - fit.max())
        keep = weights > 1e-8
        self._weights = weights[keep] / weights[keep].sum()
        self._persistence, self._noise = persistence[keep, None], noise[keep, None]
        self._state, self._variance = state[keep], variance[keep, None]
        self._line, self._inverse = line[keep], inverse[keep]
        self._scale = residual[keep] / self._degrees

    @cached_property
    def _sure_fall(self) -> float:
        """The fall over the whole history that is beyond reasonable doubt; 0 if there is none."""
        rise, spread = self._line[:, 1], np.sqrt(self._inverse[:, 1, 1] * self._scale)
        low, high = 0.0, max(-float(rise.min()), 0)
        for _ in range(40):
            fall = (low + high) / 2
            sure = self._weights @ stdtr(self._degrees, (-fall - rise) / spread) >= _SURE
            low, high = (fall, high) if sure else (low, fall)
        return low

    def forecast(self, periods: int, trend: bool = True) -> Forecast:
        """A rise is carried forward unless `trend` is off. A fall never is: it may be a season."""
        check_whole(periods, "periods", 1, limits.PERIODS)
        count = min(int(periods), 24)
        steps = np.rint((np.arange(count) + 0.5) * periods / count + 0.5)
        return self.at(steps.astype(np.int64), trend)

    def at(self, steps: Ints, trend: bool = True) -> Forecast:
        """For those coming periods; 1 is the next."""
        count, length = len(steps), len(self._totals)
        carried = self._persistence ** (steps - 1)
        future = np.column_stack([np.ones(count), trend * steps / length])
        design = future - carried[:, :, None] * self._state[:, None, :2]
        along_the_line = np.einsum("ghi,gi->gh", design, self._line)
        means = self._totals.mean() + carried * self._state[:, 2:] + along_the_line
        means -= np.minimum(self._line[:, 1:], 0) * future[:, 1]
        variances = (
            carried**2 * self._variance
            + (1 - carried**2) / (1 - self._persistence**2)
            + self._noise
            + np.einsum("ghi,gij,ghj->gh", design, self._inverse, design)
        )
        # The past, moved along the trend: up by the likely rise, down only by a sure fall.
        rise = max(float(self._weights @ self._line[:, 1]), 0)
        levelled = self._totals + (self._sure_fall - rise) * _times(length)
        replayed = levelled + rise * future[:, 1].mean()
        return Forecast(
            self._weights,
            means,
            np.sqrt(variances * self._scale[:, None]),
            self._degrees,
            np.rint(replayed),
            rise * (future[:, 1] - future[:, 1].mean()),
            partial(self.at, trend=trend),
        )


def _times(length: int) -> Floats:
    """From almost −1 up to 0, which is the last period."""
    return (np.arange(length) - (length - 1)) / length


def _filter(
    totals: Floats, persistence: Floats, noise: Floats
) -> tuple[Floats, Floats, Floats, Floats]:
    """Filter the constant, the time and the stock alike, which is generalised least squares."""
    series = np.column_stack([np.ones(len(totals)), _times(len(totals)), totals - totals.mean()])
    variances = _variances(len(totals), persistence, noise)
    spreads = variances[:-1] + noise
    gains = persistence * variances[:-1] / spreads
    state, surprises = np.zeros((3, len(noise))), np.empty((len(series), 3, len(noise)))
    for values, surprise, gain in zip(series[:, :, None], surprises, gains, strict=True):
        np.subtract(values, state, out=surprise)
        state = persistence * state + gain * surprise
    surprises /= np.sqrt(spreads)[:, None]
    gram = np.einsum("tig,tjg->gij", surprises, surprises)
    return state.T, variances[-1], gram, np.log(spreads).sum(axis=0)


def _variances(periods: int, persistence: Floats, noise: Floats) -> Floats:
    """Of the state before each period and after the last. No data moves them, and they soon settle."""
    variances = np.empty((periods + 1, len(noise)))
    variances[0], lasting = 1 / (1 - persistence**2), noise * persistence**2
    for period in range(min(periods, _SETTLED)):
        variances[period + 1] = lasting * variances[period] / (variances[period] + noise) + 1
    variances[_SETTLED:] = variances[min(periods, _SETTLED)]
    return variances


def forecast_stock(
    totals: Floats, periods: int, periods_a_year: float | None = None, trend: bool = True
) -> Forecast:
    """Total stock in that many coming periods: with seasons if it may have them, else by a line.

    Turn `trend` off where a growth rate takes its place.

    >>> year = [400, 400, 420, 480, 560, 600, 600, 560, 480, 420, 400, 400]
    >>> forecast = forecast_stock(np.array(year * 3), periods=12, periods_a_year=12)
    >>> forecast.seasonal, forecast.band([1, 6])[0].round(-1).tolist()
    (True, [400.0, 600.0])
    """
    return _fitted(as_amounts(totals, "stock").tobytes(), periods, periods_a_year, trend)


@remembered(32)  # a history and its backtest take six, and no cost changes them
def _fitted(stock: bytes, periods: int, periods_a_year: float | None, trend: bool) -> Forecast:
    totals = np.frombuffer(stock)
    if periods_a_year is not None:
        check_positive(periods_a_year, "the number of periods a year")
        peaks = yearly_peaks(totals, periods_a_year)
        if peaks or (len(totals) >= FEWEST_PERIODS and may_have_seasons(totals, periods_a_year)):
            check_whole(periods, "periods", 1, limits.PERIODS)
            steps = np.arange(int(periods)) + 1
            without_peaks = totals - peaks.heights if peaks else totals
            smooth = SeasonalOutlook(without_peaks, periods_a_year).at(steps, trend)
            return peaks.added_to(smooth, steps) if peaks else smooth
    return Outlook(totals).forecast(periods, trend)


def size_ahead(
    history: History, terms: Terms, periods: int, periods_a_year: float | None = None
) -> float:
    """The random-storage capacity for that many coming periods. Seasons need `periods_a_year`.

    >>> size_ahead(History([10, 20, 30, 40, 50, 60]), Terms(1, 2, 0.05), periods=2)
    80.0
    """
    return forecast_stock(history.totals, periods, periods_a_year).capacity(terms)
