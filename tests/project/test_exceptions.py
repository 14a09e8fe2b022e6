"""An exception that does not survive pickling hangs the pool of processes it is raised in."""

import importlib
import inspect
import pickle
import pkgutil

import latticelab
import latticelab_dashboard


def own_exceptions():
    for package in (latticelab, latticelab_dashboard):
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            if not module.name.endswith("__main__"):
                for _, kind in inspect.getmembers(importlib.import_module(module.name), inspect.isclass):
                    if issubclass(kind, BaseException) and kind.__module__ == module.name:
                        yield kind


def example(kind):
    if not inspect.isfunction(kind.__init__):
        return kind("the cause")
    _, *parameters = inspect.signature(kind.__init__).parameters.values()
    numeric = (int, float)
    named = {p.name: 3 if p.annotation in numeric else p.name for p in parameters if p.kind != p.VAR_POSITIONAL}
    return kind(**named)


def test_every_exception_survives_pickling():
    errors = list(map(example, own_exceptions()))
    assert {"MissingN", "Conflict"} <= {type(error).__name__ for error in errors}
    for error in errors:
        copy = pickle.loads(pickle.dumps(error))
        assert (type(copy), str(copy), vars(copy)) == (type(error), str(error), vars(error))
