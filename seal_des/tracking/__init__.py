"""The seals at close range: on single days, and one by one.

- ``simulator``: ``Simulator``, which stops the event engine on any date.
- ``following`` and ``histories``: ``follow``, and the table of some seals' lives.
- ``tag_experiment`` and ``tag_returns``: simulated tagging, and the tags that come back.
"""
