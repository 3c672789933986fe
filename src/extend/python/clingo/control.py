"""`Control`, with its atoms, its configuration and its back end for ground rules."""
import enum
import operator
import threading

from ._channel import ask, refuse, refusing
from .solving import SolveHandle, literal_of
from .symbol import Symbol, term_of, text_of

__all__ = ["Control"]

TruthValue = enum.Enum("TruthValue", "Free True_ False_ Release", start=0)
MessageCode = enum.Enum(
    "MessageCode",
    "OperationUndefined RuntimeError AtomUndefined FileIncluded VariableUnbounded GlobalVariable Other",
    start=0,
)

# Of the calls of `ground` that are running.
contexts = [None]
_loggers = {}
_dropped = []


def log(number, code, message):
    _loggers[number](MessageCode[code], message)


def cancel_threads():
    for thread in threading.enumerate():
        if isinstance(getattr(thread, "handle", None), SolveHandle):
            thread.handle.cancel()


def _refuse_methods(cls, names):
    for name in names.split():
        setattr(cls, name, refusing(cls.__name__ + "." + name))


class SymbolicAtom:
    def __init__(self, term, literal, is_fact, is_external):
        self.symbol, self.literal, self.is_fact, self.is_external = Symbol(term), literal, is_fact, is_external
        self.match = self.symbol.match


class SymbolicAtoms:
    def __init__(self, control):
        self._control = control

    def _list(self, *signature):
        return iter([SymbolicAtom(*found) for found in ask("list", self._control._id, *signature)])

    def by_signature(self, name, arity, positive=True):
        return self._list(text_of(name), operator.index(arity), bool(positive))

    def __iter__(self):
        return self._list()

    def __len__(self):
        return len(ask("list", self._control._id))

    def __getitem__(self, symbol):
        found = ask("lookUp", self._control._id, term_of(symbol))
        return found and SymbolicAtom(*found)

    def __contains__(self, symbol):
        return self[symbol] is not None

    signatures = property(lambda self: [tuple(each) for each in ask("signatures", self._control._id)])


class Configuration:
    def __init__(self, control, prefix, keys, is_array=False):
        vars(self).update(_control=control, _prefix=prefix, keys=keys, is_array=is_array)

    def __getattr__(self, name):
        if name.startswith("_"):
            raise AttributeError(name)
        value = ask("setting", self._control._id, self._prefix + name)
        return Configuration(self._control, name + ".", value, name == "solver") if isinstance(value, list) else value

    def __setattr__(self, name, value):
        ask("configure", self._control._id, self._prefix + name, str(value))

    def __getitem__(self, index):
        """There is one solver."""
        return [Configuration(self._control, self._prefix, self.keys)][index]

    def __len__(self):
        return int(self.is_array)

    def description(self, name):
        return ask("description", self._control._id, self._prefix + text_of(name))

    def __bool__(self):
        return True


class _Statistics(dict):
    def __init__(self, figures, path):
        self._path = path
        for key, value in figures.items():
            if isinstance(value, dict):
                self[key] = _Statistics(value, "%s[%r]" % (path, key))
            else:
                self[key] = list(map(float, value)) if isinstance(value, list) else float(value)

    def __missing__(self, key):
        refuse("%s[%r]" % (self._path, key))


def _integers(numbers):
    return [operator.index(number) for number in numbers]


class Backend:
    def __init__(self, control):
        self._control = control

    def __enter__(self):
        return self

    def __exit__(self, *error):
        pass

    def add_atom(self, symbol=None):
        return ask("addAtom", self._control._id, None if symbol is None else term_of(symbol))

    def add_rule(self, head, body=(), choice=False):
        ask("addRule", self._control._id, _integers(head), _integers(body), bool(choice))

    def add_weight_rule(self, head, lower, body, choice=False):
        terms = [_integers(pair) for pair in body]
        ask("addWeightRule", self._control._id, _integers(head), operator.index(lower), terms, bool(choice))

    def add_minimize(self, priority, literals):
        ask("addMinimize", self._control._id, operator.index(priority), [_integers(pair) for pair in literals])

    def add_external(self, atom, value=TruthValue.False_):
        ask("addExternal", self._control._id, operator.index(atom), TruthValue(value).name.rstrip("_").lower())


_refuse_methods(
    Backend,
    """add_acyc_edge add_assume add_heuristic add_project add_theory_atom add_theory_atom_with_guard add_theory_element
    add_theory_term_function add_theory_term_number add_theory_term_sequence add_theory_term_string
    add_theory_term_symbol""",
)


class Control:
    _id = _models = 0
    _is_interrupted = False

    def __init__(self, arguments=(), logger=None, message_limit=20):
        gone = [_dropped.pop() for _ in range(len(_dropped))]
        words = [text_of(word) for word in arguments]
        self._id = ask("create", words, logger is not None, operator.index(message_limit), gone)
        _loggers[self._id] = logger

    @classmethod
    def of_main(cls):
        return cls.__new__(cls)

    def __del__(self, dropped=_dropped):
        if self._id:
            dropped.append(self._id)

    def add(self, name="base", parameters=None, program=None):
        if parameters is None and program is None:
            name, program = "base", name
        ask("add", self._id, text_of(name), [text_of(each) for each in parameters or ()], text_of(program))

    def load(self, path):
        ask("load", self._id, text_of(path))

    def ground(self, parts=(("base", ()),), context=None):
        requests = [[text_of(name), [term_of(arg) for arg in args]] for name, args in parts]
        contexts.append(context)
        ask("ground", self._id, requests)
        contexts.pop()

    def solve(
        self,
        assumptions=(),
        on_model=None,
        on_unsat=None,
        on_statistics=None,
        on_finish=None,
        on_core=None,
        on_last=None,
        yield_=False,
        async_=False,
    ):
        if on_unsat or on_statistics:
            refuse("the argument %s of solve" % ("on_unsat" if on_unsat else "on_statistics"))
        watches = "each" if on_model or yield_ else "last" if on_last or async_ else False
        ask("solve", self._id, [literal_of(each) for each in assumptions or ()], watches)
        self._models += 1
        handle = SolveHandle(self, yield_, async_, on_model, on_finish, on_core, on_last)
        return handle if yield_ or async_ else handle.get()

    def assign_external(self, external, truth):
        ask("assign", self._id, literal_of(external), "free" if truth is None else "true" if truth else "false")

    def release_external(self, external):
        ask("assign", self._id, literal_of(external), "release")

    def get_const(self, name):
        term = ask("constant", self._id, text_of(name))
        return None if term is None else Symbol(term)

    def cleanup(self):
        ask("cleanup", self._id)

    def interrupt(self):
        self._is_interrupted = True

    def backend(self):
        return Backend(self)

    symbolic_atoms = property(SymbolicAtoms)
    configuration = property(lambda self: Configuration(self, "", ask("setting", self._id, "")))
    statistics = property(lambda self: _Statistics(ask("statistics", self._id), "statistics"))
    enable_cleanup = property(
        lambda self: True, lambda self, on: on or refuse("setting Control.enable_cleanup to False")
    )
    enable_enumeration_assumption = use_enumeration_assumption = property(
        lambda self: ask("enumerationAssumption", self._id),
        lambda self, value: ask("enumerationAssumption", self._id, bool(value)),
    )
    is_conflicting = property(refusing("Control.is_conflicting"))
    theory_atoms = property(refusing("Control.theory_atoms"))


_refuse_methods(
    Control,
    """add_project builder load_aspif register_backend register_observer register_propagator remove_minimize
    remove_project replace_project""",
)
