"""Hard, realistic scenes, shaders and recordings, each a function of its seed alone."""

from . import built_in, recordings, shaders
from .case import Case
from .dice import Dice

_BUILDERS = {"built_in": built_in.build, "shaders": shaders.build, "recordings": recordings.build}
FAMILIES = tuple(_BUILDERS)

# Any 20 seeds in a row have 10, 7 and 3 of the families.
_CYCLE = [FAMILIES[int(digit)] for digit in "01020101001201010210"]


def family_of(seed: int) -> str:
    return _CYCLE[seed % len(_CYCLE)]


def generate(seed: int) -> Case:
    case = Case(family_of(seed))
    _BUILDERS[case.family](Dice(seed), case)
    return case
