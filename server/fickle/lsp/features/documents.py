"""Read-only documents about the code, which the editors show beside it."""

from __future__ import annotations

from ...ide.views import views_at, views_named
from ..protocol import Json, typed
from ..session import Session
from .registry import answers


@answers("fickle/views")
def _views(session: Session, params: Json) -> Json:
    if "name" in params:
        found = views_named(session.analysis, session.path(params), typed(params["name"], str, "name"))
    else:
        found = views_at(*session.cursor(params))
    return found and {"name": found.name, "text": found.markdown}
