"""Models, results, and the handle of a search."""
import enum
import operator
import threading
import time

from ._channel import ask, refuse, refusing, wait
from .symbol import Symbol, term_of

__all__ = ["Model", "ModelType", "SolveControl", "SolveHandle", "SolveResult"]

# Between slices of search, an interruption by another thread or a signal handler is noticed.
SLICE_SECONDS = 0.05

ModelType = enum.Enum("ModelType", "StableModel BraveConsequences CautiousConsequences", start=0)


def literal_of(given):
    """A number, an atom, or an atom with its truth."""
    if isinstance(given, Symbol):
        return [term_of(given), True]
    return [term_of(given[0]), bool(given[1])] if isinstance(given, (tuple, list)) else operator.index(given)


class SymbolSequence(list):
    """It prints as the symbols are written, where a list would show how they are made."""

    def __str__(self):
        return "[%s]" % ", ".join(map(str, self))


class SolveResult:
    def __init__(self, satisfiable, exhausted=False, interrupted=False):
        self.unknown = not (satisfiable or exhausted)
        self.satisfiable = None if self.unknown else satisfiable
        self.unsatisfiable = None if self.unknown else not satisfiable
        self.exhausted = exhausted
        self.interrupted = interrupted

    def __str__(self):
        return "UNKNOWN" if self.unknown else "SAT" if self.satisfiable else "UNSAT"

    def __repr__(self):
        bits = (self.satisfiable, self.unsatisfiable, self.exhausted, self.interrupted)
        return "SolveResult(%d)" % sum(1 << place for place, bit in enumerate(bits) if bit)


class SolveControl:
    def __init__(self, model):
        self._model = model
        self.symbolic_atoms = model._control.symbolic_atoms

    def add_clause(self, literals):
        self._model._ask("restrict", [literal_of(literal) for literal in literals], False)

    def add_nogood(self, literals):
        self._model._ask("restrict", [literal_of(literal) for literal in literals], True)


class Model:
    thread_id = 0
    is_consequence = refusing("Model.is_consequence")

    def __init__(self, control, fields):
        vars(self).update(fields, type=ModelType[fields["type"]], _control=control)
        self._serial = control._models

    def _ask(self, operation, *args):
        if self._serial != self._control._models:
            raise RuntimeError("this model is gone: keep its symbols instead")
        return ask(operation, self._control._id, *args)

    def symbols(self, atoms=False, terms=False, shown=False, theory=False, complement=False, csp=False):
        if csp:
            refuse("Model.symbols(csp=True)")
        wanted = {"shown": shown, "atoms": atoms, "terms": terms, "theory": theory}
        found = self._ask("symbols", [name for name in wanted if wanted[name]], bool(complement))
        symbols = map(Symbol, found)
        return SymbolSequence(dict.fromkeys(symbols) if shown and (atoms or terms) else symbols)

    def contains(self, atom):
        return self._ask("holds", [term_of(atom), True])

    def is_true(self, literal):
        return self._ask("holds", operator.index(literal))

    def extend(self, symbols):
        self._ask("extend", [term_of(symbol) for symbol in symbols])

    def __str__(self):
        return " ".join(map(str, self.symbols(shown=True)))

    context = property(SolveControl)


class SolveHandle:
    """Search runs while the script waits for it. One that is asynchronous and yields nothing has a thread to wait."""

    def __init__(self, control, yields, is_async, on_model, on_finish, on_core, on_last):
        self._control, self._yields = control, yields
        self._on_model, self._on_finish, self._on_core, self._on_last = on_model, on_finish, on_core, on_last
        self._model = self._last = self._result = self._error = self._thread = None
        self._is_cancelled = False
        if is_async and not yields:
            self._thread = threading.Thread(target=self._run, daemon=True)
            self._thread.handle = self
            self._thread.start()

    def _run(self):
        try:
            self._advance(None)
        except BaseException as error:
            self._error = error

    def _advance(self, timeout):
        """Searches until there is a model to yield or a result, and tells whether that came in time."""
        control = self._control
        deadline = time.monotonic() + (float("inf") if timeout is None else timeout)
        while not (self._model or self._result):
            if self._is_cancelled or control._is_interrupted:
                control._is_interrupted = False
                event = wait("stop", control._id, True)
            else:
                event = wait("next", control._id, max(0, min(SLICE_SECONDS, deadline - time.monotonic())))
            if event:
                (self._take if "number" in event else self._finish)(event)
            if time.monotonic() >= deadline:
                break
            if self._thread:
                time.sleep(0)
        return bool(self._model or self._result)

    def _take(self, fields):
        self._control._models += 1
        model = Model(self._control, fields)
        try:
            verdict = self._on_model(model) if self._on_model else None
        except Exception:
            # The script may catch this, and go on to another search.
            self._result = SolveResult(**wait("stop", self._control._id, True))
            raise
        if verdict is not None and not verdict:
            self._finish(wait("stop", self._control._id, False))
        elif self._yields:
            wait("print", self._control._id)
            self._model = model

    def _finish(self, fields):
        result = self._result = SolveResult(**fields)
        last = result.satisfiable and ask("last", self._control._id)
        self._last = Model(self._control, last) if last else None
        if self._on_finish:
            self._on_finish(result)
        if self._on_core and result.unsatisfiable:
            self._on_core(wait("core", self._control._id))
        if self._on_last and self._last:
            self._on_last(self._last)

    def wait(self, timeout=None):
        if not self._thread:
            return self._advance(timeout)
        self._thread.join(timeout)
        if self._error:
            raise self._error
        return not self._thread.is_alive()

    def resume(self):
        self._model = None

    def model(self):
        self.wait()
        return self._model

    def last(self):
        return self._last

    def get(self):
        self.wait()
        return self._result or SolveResult(True)

    def core(self):
        return wait("core", self._control._id) if self.get().unsatisfiable else []

    def cancel(self):
        self._is_cancelled = True
        self.resume()
        self.wait()

    def __iter__(self):
        self.resume()
        while self.model():
            yield self._model
            self.resume()

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.cancel()
