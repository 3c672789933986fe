"""The line to wasmodels. The two sides take turns, and each may be asked for something while it waits."""
import json
import os
import sys
import threading

DESCRIPTOR = 3
os.set_inheritable(DESCRIPTOR, False)
_reader = open(DESCRIPTOR, "rb", closefd=False)
_writer = open(DESCRIPTOR, "wb", closefd=False)
_turn = threading.RLock()
_orders = []
_obey = None


class End(BaseException):
    """The run is over."""


def serve(obey):
    global _obey
    _obey = obey
    try:
        _reply()
    except End:
        _obey = None


def _flush():
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except (AttributeError, ValueError, OSError):
            pass


def _send(message):
    _writer.write(json.dumps(message).encode() + b"\n")
    _writer.flush()


def _reply():
    """Obeys orders until the reply comes."""
    while True:
        order = json.loads(_reader.readline() or '["end"]')
        if order[0] == "end":
            raise End
        if order[0] == "resume":
            return order[1]
        _orders.append(order[0])
        report = _obey(*order)
        _orders.pop()
        _flush()
        _send(report)


def _request(*message):
    with _turn:
        _flush()
        _send(message)
        return _reply()


def report_closed_output():
    """Ends the run, unless the script prints to standard error. It is called in the middle of a flush."""
    if _obey:
        with _turn:
            _send(["closed"])
            _reply()


def ask(*request):
    return _request("ask", *request)


def wait(*request):
    """For what needs search."""
    if _orders != ["main"]:
        refuse("solving outside main")
    return _request("wait", *request)


def refuse(what):
    """Ends the run. No script can catch that, and go on without what it has asked for."""
    ask("refuse", what)


def refusing(what):
    return lambda *args, **keywords: refuse(what)
