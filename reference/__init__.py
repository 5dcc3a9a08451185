"""The paper's equations and both algorithms, each written once for every number type.

The names in `__all__` are public. The submodules are private and may change.

>>> system = make_system(A="0.5", B=1, C=1)
>>> J = to_digits(lambda numbers: solve_lqg(system.to(numbers)).J, 30)
>>> decimal_string(J, 30)
'2.21267108439556062245724323996'
"""

import lazy_loader

# __init__.pyi lists the public names. Each is imported when it is first used.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
