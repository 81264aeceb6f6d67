"""A discrete-event simulator of Northwest Atlantic harp seals.

    import seal_des

    result = seal_des.run(seal_des.load("nwa-2005"))
    print(seal_des.summary(result))
    seal_des.save(result, "results/nwa-2005")

``__init__.pyi`` lists the public interface. Its names are imported on first use, so that the
command line starts quickly.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
