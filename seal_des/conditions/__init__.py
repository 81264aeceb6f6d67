"""What both engines are given for a year.

- ``year.py``: ``Conditions``, a year's inputs. ``record.py`` makes them from a scenario.
- ``parameters.py``: what a fit estimates. ``vital_rates.py`` turns both into births and deaths.
- ``covariates.py``: those parameters as known covariates, trends or the amount of ice move them.
- ``feedbacks.py``: density dependence.
- ``catches.py`` and ``estimated.py``: each fleet's catch, as given or as estimated.
- ``ice`` and ``whelping_places.py``: the pups lost to the ice, and where they are born.
"""
