"""Let Bokeh 3.9 remember its models' constant defaults.

It derives and validates a default anew at each read, and reads them all whenever it builds, walks or sends a model.
That is nearly half of what a new page or a change of tab costs the event loop, which all visitors share.
"""

import functools
from typing import Any

import bokeh
from bokeh.core.has_props import HasProps
from bokeh.core.property.descriptors import PropertyDescriptor

_IMMUTABLE = (type(None), bool, int, float, str)


@functools.cache
def remember_defaults() -> None:
    if not bokeh.__version__.startswith("3.9."):
        return
    derive_default, derive_instability = PropertyDescriptor._get_default, PropertyDescriptor.has_unstable_default
    constants: dict[tuple[Any, type], Any] = {}
    instabilities: dict[tuple[Any, type], bool] = {}

    def themed_values(model: Any) -> Any:
        return vars(model).get("__themed_values__")

    def has_unstable_default(descriptor: Any, model: Any) -> bool:
        if (key := (descriptor, type(model))) not in instabilities:
            instabilities[key] = derive_instability(descriptor, model)
        return instabilities[key]

    def get_default(descriptor: Any, model: Any) -> Any:
        if descriptor.name in (themed_values(model) or ()):
            return derive_default(descriptor, model)
        if (key := (descriptor, type(model))) in constants:
            return constants[key]
        default = derive_default(descriptor, model)
        if type(default) in _IMMUTABLE and not descriptor.has_unstable_default(model):
            constants[key] = default
        return default

    HasProps.themed_values = themed_values
    PropertyDescriptor.has_unstable_default = has_unstable_default
    PropertyDescriptor._get_default = get_default
