"""What scripts commonly use of clingo's module. The rest can be imported, and is refused by name when it is used."""
import sys
import types

from . import _channel
from .control import Backend, Configuration, Control, MessageCode, SymbolicAtom, SymbolicAtoms, TruthValue
from .solving import Model, ModelType, SolveControl, SolveHandle, SolveResult
from .symbol import Function, Infimum, Number, String, Supremum, Symbol, SymbolType, Tuple_, parse_term

__version__ = "5.8.2"
__all__ = [name for name in dir() if name[0].isupper()] + ["parse_term", "version"]
Tuple = Tuple_


def version():
    return (5, 8, 2)


class _Missing(type):
    def __call__(cls, *args, **keywords):
        _channel.refuse(cls.what)

    def __getattr__(cls, name):
        if name.startswith("_"):
            raise AttributeError(name)
        _channel.refuse(cls.what)


def _missing(module):
    def find(name):
        if name.startswith("_"):
            raise AttributeError(name)
        return _Missing(name, (), {"what": module + "." + name})

    return find


for _name in "application ast propagator script statistics theory theory_atoms util".split():
    _module = globals()[_name] = sys.modules["clingo." + _name] = types.ModuleType("clingo." + _name)
    _module.__getattr__ = _missing(_module.__name__)
for _name in "backend configuration core symbolic_atoms".split():
    globals()[_name] = sys.modules["clingo." + _name] = sys.modules[__name__]
for _name in """Application ApplicationOptions Assignment Flag HeuristicType Logger Observer PropagateControl
        PropagateInit Propagator PropagatorCheckMode StatisticsArray StatisticsMap TheoryAtom TheoryElement TheoryTerm
        TheoryTermType clingo_main parse_program""".split():
    globals()[_name] = _missing("clingo")(_name)
    __all__.append(_name)
