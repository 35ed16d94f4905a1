"""Quick fixes and refactorings. A client that takes only commands gets one that has the edit applied."""

from __future__ import annotations

from lsprotocol import types as lsp

from ...ide.records import Action
from ...syntax.habits.habit import Rewrite
from ..diagnostics.items import converted
from ..protocol import refusal
from ..server import Server
from ..session import ACTION_LITERALS
from .registry import Features

features = Features()

_QUICK_FIX, _REWRITE = lsp.CodeActionKind.QuickFix, lsp.CodeActionKind.RefactorRewrite
_FIX_ALL = lsp.CodeActionKind.SourceFixAll
_APPLY = "fickle.applyEdit"


@features.on(lsp.TEXT_DOCUMENT_CODE_ACTION, lsp.CodeActionOptions([_QUICK_FIX, _REWRITE, _FIX_ALL]))
def _code_actions(ls: Server, params: lsp.CodeActionParams) -> list[lsp.CodeAction] | list[lsp.Command]:
    session = ls.session
    if session.supports(ACTION_LITERALS):
        return [_literal(ls, action, kind) for action, kind in _wanted(ls, params)]
    return [
        lsp.Command(
            action.title, _APPLY, arguments=[session.workspace_edit(action.edits), session.analysis.revision]
        )
        for action, _ in (_wanted(ls, params) if session.supports("workspace.apply_edit") else ())
    ]


@features.command(_APPLY)
def _apply(ls: Server, edit: lsp.WorkspaceEdit, revision: int) -> None:
    if revision != ls.session.analysis.revision:
        raise refusal("The text has changed since this was offered. Ask for the actions again.")
    ls.workspace_apply_edit(lsp.ApplyWorkspaceEditParams(edit))


def _wanted(ls: Server, params: lsp.CodeActionParams) -> list[tuple[Action, lsp.CodeActionKind]]:
    session, context = ls.session, params.context
    start, end = session.extent(session.document(params).text, params.range)

    def is_wanted(kind: lsp.CodeActionKind) -> bool:
        asked = [only for only in context.only or [kind] if isinstance(only, str)]
        return any(kind == only or kind.startswith(only + ".") for only in asked)

    found: list[tuple[Action, lsp.CodeActionKind]] = []
    if is_wanted(_QUICK_FIX):
        found += [(fix, _QUICK_FIX) for fix in session.document(params).quick_fixes(start, end)]
    if any(fix.fixes and isinstance(fix.fixes.remedy, Rewrite) for fix, _ in found):
        found += [(one, _QUICK_FIX) for one in session.document(params).fix_all()]
    if context.only and is_wanted(_FIX_ALL):
        found += [(one, _FIX_ALL) for one in session.document(params).fix_all()]
    if is_wanted(_REWRITE):
        is_asked_for = context.trigger_kind != lsp.CodeActionTriggerKind.Automatic
        found += [(one, _REWRITE) for one in session.document(params).refactorings(start, is_asked_for)]
    return found


def _literal(ls: Server, action: Action, kind: lsp.CodeActionKind) -> lsp.CodeAction:
    session = ls.session
    has_preferences = session.supports("text_document.code_action.is_preferred_support")
    return lsp.CodeAction(
        action.title,
        kind=kind,
        edit=session.workspace_edit(action.edits),
        is_preferred=action.is_preferred if has_preferences else None,
        diagnostics=[converted(session, action.fixes)] if action.fixes else [],
    )
