"""Raw pregnancy samples and their smoothed rates."""

import math

import numpy as np
from matplotlib.figure import Figure

from seal_des.inputs.tables.pregnancy import PregnancyRates
from seal_des.language import _, significant
from seal_des.report.style import COLOURS, INK, count_years, panels


def smoothed(rates: PregnancyRates) -> Figure:
    """A panel for each age."""
    columns = min(len(rates.ages), 3)
    rows = math.ceil(len(rates.ages) / columns)
    figure, axes = panels(columns, rows, height=0.4 + 2.7 * rows, sharey=True)
    largest = max(samples.sampled.max() for samples in rates.samples)
    for index, (panel, samples) in enumerate(zip(axes, rates.samples, strict=False)):
        mean, margin = rates.mean[:, index], 1.96 * rates.se[:, index]
        lower, upper = np.clip([mean - margin, mean + margin], 0, 1)
        panel.fill_between(rates.years, lower, upper, color=COLOURS[0], alpha=0.2, lw=0)
        panel.plot(rates.years, mean, color=COLOURS[0], lw=2.2)
        shares, areas = samples.pregnant / samples.sampled, 4 + 130 * samples.sampled / largest
        panel.scatter(samples.years, shares, areas, color=INK, alpha=0.45, lw=0)
        age = f"{rates.ages[index]}{'+' * (index == len(rates.ages) - 1)}"
        panel.set(
            title=_(
                "Age {age}: bandwidth {bandwidths}",
                age=age,
                bandwidths=significant(rates.bandwidths[index], 3),
            ),
            ylim=(-0.05, 1.05),
        )
        panel.set(ylabel="" if index % columns else _("Share pregnant"))
        count_years(panel.xaxis)
    for panel in axes[len(rates.ages) :]:
        panel.remove()
    return figure
