"""The integrated fit: any named parameters, fitted to all the data at once.

``fitting.py`` goes from start to end. ``unknowns.py`` lays out the parameters, and ``model.py``
sets them against each kind of data: a ``likelihood.py``, such as ``pup_counts.py``. ``mode.py``
finds the most probable values, ``centring.py`` where the mass lies, and ``sampling.py`` draws
there. ``pooling.py`` joins the draws of alternative fits.

``forecasts.py`` and ``checks`` are what ``diagnose`` makes of the fit.
"""
