"""Runs the Python scripts of a program. It obeys the orders of interpreter.ts."""
import io
import os
import signal
import sys
import types

LIFELINE = 4


def guard():
    """A process of its own ends the whole group when wasmodels is gone, however busy the script is."""
    if os.fork() == 0:
        os.closerange(0, LIFELINE)
        try:
            os.read(LIFELINE, 1)
        finally:
            os.killpg(0, signal.SIGKILL)
    os.close(LIFELINE)


guard()
# Python leaves this folder out under PYTHONSAFEPATH, and might then find the real clingo.
sys.path.insert(0, os.path.dirname(__file__))

from clingo import _channel, control, symbol  # noqa: E402

script = types.ModuleType("__main__")
files = set()


class Outlet(io.FileIO):
    """A reader that has gone, as `head` does, is no fault of the script's."""

    def write(self, data):
        try:
            return super().write(data)
        except ConnectionError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), self.fileno())
        if self.fileno() == 1:
            _channel.report_closed_output()
        return len(data)


def through_outlet(stream):
    outlet = Outlet(stream.fileno(), "w", closefd=False)
    outlet.name = stream.name
    buffer = outlet if stream.write_through else io.BufferedWriter(outlet)
    return io.TextIOWrapper(buffer, stream.encoding, stream.errors, None, stream.line_buffering, stream.write_through)


def innermost(frames):
    """The file and line of the first frame that is a script's."""
    return next(([frame.f_code.co_filename, line] for frame, line in frames if frame.f_code.co_filename in files), [])


def failure(error):
    import traceback

    if isinstance(error, SyntaxError) and error.filename in files:
        return ["failed", "%s: %s" % (type(error).__name__, error.msg), error.filename, error.lineno]
    message = "".join(traceback.format_exception_only(type(error), error)).strip()
    return ["failed", message] + innermost(reversed(list(traceback.walk_tb(error.__traceback__))))


def run(code, file):
    files.add(file)
    exec(compile(code, file, "exec"), vars(script))


def defines(name):
    return callable(vars(script).get(name))


def call(name, terms):
    callee = getattr(control.contexts[-1], name, None) or vars(script).get(name)
    if not callable(callee):
        return None
    result = callee(*map(symbol.Symbol, terms))
    # Before clingo 5.5, which takes only symbols, a tuple was a term.
    is_term = isinstance(result, tuple) and not all(isinstance(item, symbol.Symbol) for item in result)
    is_pool = hasattr(result, "__iter__") and not isinstance(result, str) and not is_term
    return [symbol.term_of(item) for item in (result if is_pool else [result])]


def main():
    try:
        script.main(control.Control.of_main())
    finally:
        control.cancel_threads()


def where():
    import traceback

    return innermost(traceback.walk_stack(sys._getframe()))


def obey(name, *args):
    order = {"run": run, "defines": defines, "call": call, "main": main, "where": where, "log": control.log}[name]
    try:
        return ["done", order(*args)]
    except _channel.End:
        raise
    except BaseException as error:
        return failure(error)


# Python would empty the module that it replaces.
host = sys.modules["__main__"]
sys.modules["__main__"] = script
sys.path.append(os.getcwd())
sys.stdout, sys.stderr = (stream and through_outlet(stream) for stream in (sys.stdout, sys.stderr))
try:
    _channel.serve(obey)
except RecursionError:
    sys.exit("a term is nested too deeply for Python: raise its limit by sys.setrecursionlimit")
