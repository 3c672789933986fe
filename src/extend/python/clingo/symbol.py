"""Symbols. Each wraps a term: an integer, a string, or a dict with a name and args."""
import enum
import functools
import operator

from ._channel import ask

__all__ = ["Function", "Infimum", "Number", "String", "Supremum", "Symbol", "SymbolType", "Tuple_", "parse_term"]


class SymbolType(enum.Enum):
    Infimum = 0
    Number = 1
    String = 4
    Function = 5
    Supremum = 7


_EXTREMES = {"#inf": SymbolType.Infimum, "#sup": SymbolType.Supremum}


def _type(term):
    if isinstance(term, dict):
        return _EXTREMES.get(term["name"], SymbolType.Function)
    return SymbolType.String if isinstance(term, str) else SymbolType.Number


def _key(term):
    """Compares as the term does."""
    if not isinstance(term, dict):
        return (4 if isinstance(term, str) else 1, term)
    name, args = term["name"], term["args"]
    if name in _EXTREMES:
        return (_EXTREMES[name].value,)
    return ((5 if args else 2) + name.startswith("-"), len(args), name, *map(_key, args))


def _text(term):
    if isinstance(term, str):
        return '"%s"' % term.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")
    if not isinstance(term, dict):
        return str(term)
    name, args = term["name"], term["args"]
    is_tuple = name in ("", "-")
    if not (args or is_tuple):
        return name
    return "%s(%s%s)" % (name, ",".join(map(_text, args)), "," if is_tuple and len(args) == 1 else "")


def term_of(value):
    """As clingo did before 5.5, it takes integers, strings and tuples for symbols."""
    if isinstance(value, Symbol):
        return value._term
    if isinstance(value, tuple):
        return Tuple_(value)._term
    if isinstance(value, (int, str)):
        return value if isinstance(value, str) else int(value)
    raise TypeError("cannot convert %r to a symbol" % (value,))


@functools.total_ordering
class Symbol:
    __slots__ = ("_term", "_order")

    def __init__(self, term):
        self._term = term
        self._order = None

    def _key(self):
        if self._order is None:
            self._order = _key(self._term)
        return self._order

    def _as(self, wanted):
        if self.type is not wanted:
            remedy = "test its type first (clingo gave None here before 5.5)"
            raise RuntimeError("the symbol %s is no %s: %s" % (self, wanted.name, remedy))
        return self._term

    def __eq__(self, other):
        return self._term == other._term if isinstance(other, Symbol) else NotImplemented

    def __lt__(self, other):
        return self._key() < other._key() if isinstance(other, Symbol) else NotImplemented

    def __hash__(self):
        return hash(self._key())

    def __str__(self):
        return _text(self._term)

    def __repr__(self):
        if self.type is SymbolType.Function:
            return "Function(%r, %r, %r)" % (self.name, self.arguments, self.positive)
        return self.type.name if isinstance(self._term, dict) else "%s(%r)" % (self.type.name, self._term)

    def match(self, name, arity, positive=True):
        is_function = self.type is SymbolType.Function
        return is_function and (self.name, len(self._term["args"]), self.positive) == (name, arity, positive)

    type = property(lambda self: _type(self._term))
    number = property(lambda self: self._as(SymbolType.Number))
    string = property(lambda self: self._as(SymbolType.String))
    name = property(lambda self: self._as(SymbolType.Function)["name"][self.negative :])
    arguments = property(lambda self: [Symbol(arg) for arg in self._as(SymbolType.Function)["args"]])
    negative = property(lambda self: self._as(SymbolType.Function)["name"].startswith("-"))
    positive = property(lambda self: not self.negative)


def text_of(value):
    if not isinstance(value, str):
        raise TypeError("a string is expected, not %r" % (value,))
    return value


def Number(number):
    return Symbol(int(operator.index(number)))


def String(string):
    return Symbol(text_of(string))


def Function(name, arguments=(), positive=True):
    return Symbol({"name": ("" if positive else "-") + text_of(name), "args": [term_of(arg) for arg in arguments]})


def Tuple_(arguments):
    return Function("", arguments)


def parse_term(string, logger=None, message_limit=20):
    term = ask("parse", text_of(string))
    if term is None:
        raise RuntimeError("%r is no ground term" % string)
    return Symbol(term)


Infimum = Function("#inf")
Supremum = Function("#sup")
