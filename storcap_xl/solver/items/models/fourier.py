"""The distribution of a sum of many items, none of which dominates it.

Such a sum is bell-shaped, so its characteristic function matters at a few dozen frequencies only.
A plain inverse transform drowns in rounding noise below 1e-15; inverting a second time with the
distribution tilted towards its upper tail keeps that tail's relative accuracy to about 1e-20.
"""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from storcap_xl.frozen import frozen
from storcap_xl.solver.arrays import Complexes, Floats

ORDER = 16
FACTORIALS = np.array([math.factorial(k) for k in range(ORDER + 1)], dtype=np.float64)
_BLOCK = 16


def bell_count(spans: Floats, variances: Floats, narrow: float = 0) -> int:
    """How many of the first items (by rising span) sum to a bell; the rest must be convolved.

    Spans up to `narrow` always qualify if there are too many of them to convolve quickly.
    """
    fits = spans <= np.sqrt(variances.cumsum())
    fits[200:] |= spans[200:] <= narrow
    return int(fits.nonzero()[0][-1]) + 1 if fits.any() else 0


def even_series(halves: Floats) -> Floats:
    """Taylor coefficients of sinh(h·s)/(h·s): a row a power of s, a column for each h."""
    series = np.zeros((ORDER + 1, len(halves)))
    series[0] = 1
    for k in range(2, ORDER + 1, 2):
        series[k] = series[k - 2] * halves * halves / (k * (k + 1))
    return series


@frozen
class BellSum:
    """Independent items by rising span, each measured from the middle of its range."""

    spans: Floats
    sd: float
    series: Floats  # Taylor coefficients of each item's moment generating function
    mgf: Callable[[Complexes, slice], Complexes]  # that function itself, a row an item

    @cached_property
    def _cumulants(self) -> Floats:
        """Taylor coefficients of the logarithm, summed over the first items."""
        scaled = np.zeros_like(self.series)
        for k in range(1, ORDER + 1):
            earlier = np.einsum("ji,ji->i", scaled[1:k], self.series[k - 1 : 0 : -1])
            scaled[k] = k * self.series[k] - earlier
        scaled[1:] /= np.arange(1, ORDER + 1)[:, None]
        return scaled

    def log_mgf(self, s: Complexes) -> Complexes:
        narrow = int(np.searchsorted(self.spans, 0.7 / np.abs(s).max()))
        total = np.zeros(len(s), dtype=np.complex128)
        if narrow:
            total += np.polyval(self._cumulants[::-1, :narrow].sum(axis=1), s)
        for start in range(narrow, len(self.spans), 4096):
            values = self.mgf(s, slice(start, start + 4096))
            # In parts, since the complex logarithm is very slow near 1.
            total += np.log(np.abs(values) + 1e-300).sum(axis=0) + 1j * np.angle(values).sum(axis=0)
        return total

    @cached_property
    def _chernoff(self) -> tuple[Floats, Floats, Floats]:
        tilts = np.geomspace(0.5, 20, 12) / self.sd
        both = self.log_mgf(np.concatenate([tilts, -tilts]).astype(np.complex128)).real
        return tilts, both[:12], both[12:]

    def window(self) -> tuple[float, float]:
        """The range outside which no probability matters."""
        tilts, upward, downward = self._chernoff
        half = float(self.spans.sum()) / 2
        below, above = ((downward + 40) / tilts).min(), ((upward + 70) / tilts).min()
        return -min(below, half), min(above, half)

    def masses(self, first: float, step: float, count: int) -> Floats:
        """The probability at each of `count` points, `step` apart from `first` on."""
        tilts, upward, _ = self._chernoff
        best = int(((upward + 10) / tilts).argmin())
        masses = self._invert(1e-100, first, step, count)
        tilted = self._invert(tilts[best], first, step, count)
        tilted[tilted < 1e-12 * tilted.max()] = 0
        exponent = upward[best] - tilts[best] * (first + step * np.arange(count))
        upper = exponent < 0
        masses[upper] = tilted[upper] * np.exp(exponent[upper])
        return np.maximum(masses, 0)

    def _invert(self, tilt: float, first: float, step: float, count: int) -> Floats:
        size = 1 << max(count - 1, 1).bit_length()
        spectrum = np.zeros(size // 2 + 1, dtype=np.complex128)
        start, scale = 0, 0.0
        while start < len(spectrum):
            stop = min(start + max(_BLOCK, start // 2), len(spectrum))
            t = 2 * np.pi * np.arange(start, stop) / (size * step)
            logs = self.log_mgf(tilt - 1j * t)
            scale = logs[0].real if start == 0 else scale
            spectrum[start:stop] = np.exp(logs - scale + 1j * t * first)
            if np.abs(spectrum[start:stop]).max() < 1e-16:
                break
            start = stop
        return np.fft.irfft(spectrum, size)[:count]
