"""The HTML around the served page opens the websocket, and says why if that fails."""

import time
from importlib.resources import files
from typing import Any

import jinja2
from bokeh.util.token import generate_jwt_token, get_session_id, get_token_payload


def _with_short_token(item: Any) -> dict[str, Any]:
    """Take the link out of the token, which travels in a header that proxies limit.

    The websocket's own address repeats the link. A signed token, which has a dot, is not ours to change.
    """
    if "." in item.token:
        return item.to_json()
    seconds_left = get_token_payload(item.token)["session_expiry"] - int(time.time())
    token = generate_jwt_token(get_session_id(item.token), signed=False, expiration=seconds_left)
    return item.to_json() | {"token": token}


_environment = jinja2.Environment()
_environment.filters["with_short_token"] = _with_short_token
TEMPLATE = _environment.from_string((files(__package__) / "page.html").read_text(encoding="utf-8"))
