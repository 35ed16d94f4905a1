"""What changes text or helps to write it: completion, signatures, actions, rename and formatting."""

from __future__ import annotations

from lsprotocol.types import CodeActionTriggerKind, CompletionItemKind, InsertTextFormat

from ...ide.features import actions
from ...ide.features.actions.action import Action
from ...ide.features.completion import completions
from ...ide.features.completion.item import Item, Kind
from ...ide.features.rename import RenameError, prepare_rename, rename
from ...ide.features.sharing import rename as sharing_rename
from ...ide.features.sharing.completion import completions as sharing_completions
from ...ide.features.sharing.convert import conversions
from ...ide.features.signature_help import signature_help
from ...ide.support.draft import Edit
from ...source.place import Span
from ...source.text import decode
from ...syntax.format import FormatError, format_changes
from ..diagnostics import as_json
from ..protocol import Json, refusal, typed
from ..session import Session
from .registry import answers, at_cursor

_KINDS = {
    Kind.OVERRIDE: CompletionItemKind.Method,
    Kind.LOCAL: CompletionItemKind.Variable,
    Kind.FIELD: CompletionItemKind.Field,
    Kind.METHOD: CompletionItemKind.Method,
    Kind.CLASS: CompletionItemKind.Class,
    Kind.KEYWORD: CompletionItemKind.Keyword,
    Kind.SNIPPET: CompletionItemKind.Snippet,
}
_QUICK_FIX, _REWRITE = "quickfix", "refactor.rewrite"


@answers("textDocument/completion", completionProvider={"triggerCharacters": [".", "⇓", "↓", "!"]})
def _completion(session: Session, params: Json) -> Json:
    found = at_cursor(session, params, completions, sharing_completions)
    if found is None:
        return None
    has_snippets = session.supports("textDocument.completion.completionItem.snippetSupport")
    replaced = session.range(found.replaces)

    def item_json(item: Item) -> Json:
        snippet = item.snippet if has_snippets else None
        return {
            "label": item.label,
            "kind": _KINDS[item.kind],
            "detail": item.detail,
            "sortText": f"{item.kind.value}{item.label}",
            "insertTextFormat": InsertTextFormat.Snippet if snippet else InsertTextFormat.PlainText,
            "textEdit": {"range": replaced, "newText": snippet or item.plain or item.label},
        } | ({"documentation": session.markup(item.documentation)} if item.documentation else {})

    items = [item_json(item) for item in found.items if has_snippets or item.kind is not Kind.SNIPPET]
    return {"isIncomplete": found.is_incomplete, "items": items}


@answers("textDocument/signatureHelp", signatureHelpProvider={"triggerCharacters": ["(", ","]})
def _signature_help(session: Session, params: Json) -> Json:
    found = signature_help(*session.cursor(params))
    signatures = [
        {
            "label": label,
            "parameters": [{"label": parameter} for parameter in parameters],
            "documentation": session.markup(documentation),
        }
        for label, parameters, documentation in (found.signatures if found else ())
    ]
    return found and {"signatures": signatures, "activeSignature": 0, "activeParameter": found.argument}


@answers("textDocument/codeAction", codeActionProvider={"codeActionKinds": [_QUICK_FIX, _REWRITE]})
def _code_actions(session: Session, params: Json) -> Json:
    path, context = session.path(params), params.get("context") or {}
    start, end = session.extent(path, params["range"])

    def is_wanted(kind: str) -> bool:
        return any(f"{kind}.".startswith(f"{only}.") for only in context.get("only") or [kind])

    def action_json(action: Action, kind: str) -> Json:
        found = {"title": action.title, "kind": kind, "edit": session.workspace_edit(action.edits)}
        fixed = [as_json(session, action.fixes)] if action.fixes else []
        return found | {"isPreferred": action.is_preferred, "diagnostics": fixed}

    offered = []
    if is_wanted(_QUICK_FIX):
        if actions.fixable(session.analysis, path, start, end):
            session.analysis.refresh()
        offered += [
            action_json(fix, _QUICK_FIX) for fix in actions.quick_fixes(session.analysis, path, start, end)
        ]
    if is_wanted(_REWRITE):
        is_asked_for = context.get("triggerKind") != CodeActionTriggerKind.Automatic
        rewrites = actions.refactorings(session.analysis, path, start, is_asked_for)
        if is_asked_for and (program := session.analysis.sharing(path)):
            rewrites += conversions(program)
        offered += [action_json(rewrite, _REWRITE) for rewrite in rewrites]
    return offered


@answers("textDocument/prepareRename")
def _prepare_rename(session: Session, params: Json) -> Json:
    try:
        return session.range(at_cursor(session, params, prepare_rename, sharing_rename.prepare_rename))
    except RenameError as error:
        raise refusal(str(error)) from None


@answers("textDocument/rename", renameProvider={"prepareProvider": True})
def _rename(session: Session, params: Json) -> Json:
    # An edit of a closed file is applied to what is on disk now, not to what the last poll saw.
    session.analysis.refresh()
    try:
        return session.workspace_edit(
            at_cursor(
                session, params, rename, sharing_rename.rename, typed(params["newName"], str, "newName")
            )
        )
    except RenameError as error:
        raise refusal(str(error)) from None


@answers("textDocument/formatting", documentFormattingProvider=True)
def _formatting(session: Session, params: Json) -> Json:
    file = session.analysis.parsed(session.path(params))
    if file is None:
        return None
    try:
        changes = format_changes(file)
    except FormatError:
        return None
    return [session.text_edit(Edit(Span(file, start, end), decode(new))) for start, end, new in changes]
