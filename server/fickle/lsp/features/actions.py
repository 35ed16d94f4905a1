"""Offers quick fixes and refactorings. A client that takes only commands gets one that has the
edit applied.
"""

from __future__ import annotations

from lsprotocol import types as lsp

from ...ide.records import Action
from ..diagnostics.items import as_items
from ..protocol import refusal
from ..server import Server
from ..session import ACTION_LITERALS
from .registry import features

_QUICK_FIX, _REWRITE = lsp.CodeActionKind.QuickFix, lsp.CodeActionKind.RefactorRewrite
_EXTRACT = lsp.CodeActionKind.RefactorExtract
_SOURCE, _FIX_ALL = lsp.CodeActionKind.Source, lsp.CodeActionKind.SourceFixAll
_APPLY, _EXPLAIN, _RECORD = "fickle.applyEdit", "fickle.explain", "fickle.recordMarks"


@features.on(
    lsp.TEXT_DOCUMENT_CODE_ACTION, lsp.CodeActionOptions([_QUICK_FIX, _EXTRACT, _REWRITE, _SOURCE, _FIX_ALL])
)
def _code_actions(ls: Server, params: lsp.CodeActionParams) -> list[lsp.CodeAction] | list[lsp.Command]:
    """Give the actions for a range: with their edits if the client takes those, or else as commands."""
    session = ls.session
    if session.supports(ACTION_LITERALS):
        literals = [_code_action(ls, action, kind) for action, kind in _wanted_actions(ls, params)]
        return literals + _explain_actions(ls, params) + _record_actions(ls, params)
    return [
        lsp.Command(
            action.title, _APPLY, arguments=[session.workspace_edit(action.edits), session.analysis.revision]
        )
        for action, _ in (_wanted_actions(ls, params) if session.supports("workspace.apply_edit") else ())
    ]


@features.command(_APPLY)
def _apply(ls: Server, edit: lsp.WorkspaceEdit, revision: int) -> None:
    """Have the client apply an action's edit, unless the text has changed since `revision`, when it was
    offered.
    """
    if revision != ls.session.analysis.revision:
        raise refusal("The text has changed since this was offered. Ask for the actions again.")
    ls.workspace_apply_edit(lsp.ApplyWorkspaceEditParams(edit))


def _is_wanted(context: lsp.CodeActionContext, kind: lsp.CodeActionKind) -> bool:
    """Whether the client asks for actions of this kind. If it names no kinds, it wants all."""
    asked = [only for only in context.only or [kind] if isinstance(only, str)]
    return any(kind == only or kind.startswith(only + ".") for only in asked)


def _explain_actions(ls: Server, params: lsp.CodeActionParams) -> list[lsp.CodeAction]:
    """An "Explain" action for each diagnostic code on the requested lines.

    Only the client can show a page, so there are none unless it has said that it will.
    """
    if not (ls.session.has_command(_EXPLAIN) and _is_wanted(params.context, _QUICK_FIX)):
        return []
    document = ls.session.document(params)
    here = document.diagnostics_on_lines(*ls.session.offsets(document.text, params.range))
    titles = {found.code.value: f"Explain `{found.code}`" for found in here}
    return [
        lsp.CodeAction(title, kind=_QUICK_FIX, command=lsp.Command(title, _EXPLAIN, arguments=[code]))
        for code, title in titles.items()
    ]


def _record_actions(ls: Server, params: lsp.CodeActionParams) -> list[lsp.CodeAction]:
    """Give the source action that records what the program does as marks.

    That may take long, so the client must do it in another process, and have said that it will.
    """
    session, context, uri = ls.session, params.context, params.text_document.uri
    is_asked_for = context.trigger_kind != lsp.CodeActionTriggerKind.Automatic
    if not (session.has_command(_RECORD) and is_asked_for and _is_wanted(context, _SOURCE)):
        return []
    if session.analysis.files.dialect(session.path(uri)) is None:
        return []
    title = "Record what the program does as marks"
    return [lsp.CodeAction(title, kind=_SOURCE, command=lsp.Command(title, _RECORD, arguments=[uri]))]


def _wanted_actions(ls: Server, params: lsp.CodeActionParams) -> list[tuple[Action, lsp.CodeActionKind]]:
    """The actions for the requested range that are of the kinds asked for, each with its kind."""
    session, context = ls.session, params.context
    start, end = session.offsets(session.document(params).text, params.range)
    found: list[tuple[Action, lsp.CodeActionKind]] = []
    if _is_wanted(context, _QUICK_FIX):
        found += [(fix, _QUICK_FIX) for fix in session.document(params).quick_fixes(start, end)]
    if context.only and _is_wanted(context, _FIX_ALL):
        found += [(one, _FIX_ALL) for one in session.document(params).fix_all()]
    is_asked_for = context.trigger_kind != lsp.CodeActionTriggerKind.Automatic
    if is_asked_for and _is_wanted(context, _EXTRACT):
        found += [(one, _EXTRACT) for one in session.document(params).extractions(start, end)]
    if _is_wanted(context, _REWRITE):
        found += [(one, _REWRITE) for one in session.document(params).refactorings(start, is_asked_for)]
    if is_asked_for and _is_wanted(context, _SOURCE):
        # An editor that has no menu of source actions still gets these on a mark that they would change.
        switches = session.document(params).notation_switches(None if context.only else start)
        found += [(one, _SOURCE) for one in switches]
    return found


def _code_action(ls: Server, action: Action, kind: lsp.CodeActionKind) -> lsp.CodeAction:
    """An action in the protocol's form, with its edit and the diagnostic that it fixes."""
    session, fixed = ls.session, action.fixes
    has_preferences = session.supports("text_document.code_action.is_preferred_support")
    return lsp.CodeAction(
        action.title,
        kind=kind,
        edit=session.workspace_edit(action.edits),
        is_preferred=action.is_preferred if has_preferences else None,
        diagnostics=as_items(session, fixed.span.source.path, [fixed]) if fixed else [],
    )
