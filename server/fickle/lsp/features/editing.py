"""Answers the requests that change text or help to write it: completion, signatures, rename and
formatting.
"""

from __future__ import annotations

from lsprotocol import types as lsp

from ...ide.records import Completion, CompletionKind, RefusedError
from ..protocol import refusal
from ..server import Server
from .registry import features

_KINDS = {
    CompletionKind.OVERRIDE: lsp.CompletionItemKind.Method,
    CompletionKind.LOCAL: lsp.CompletionItemKind.Variable,
    CompletionKind.FIELD: lsp.CompletionItemKind.Field,
    CompletionKind.METHOD: lsp.CompletionItemKind.Method,
    CompletionKind.CLASS: lsp.CompletionItemKind.Class,
    CompletionKind.KEYWORD: lsp.CompletionItemKind.Keyword,
    CompletionKind.SNIPPET: lsp.CompletionItemKind.Snippet,
    CompletionKind.REPORTED_CODE: lsp.CompletionItemKind.Constant,
    CompletionKind.CODE: lsp.CompletionItemKind.Constant,
}
_ITEM_FORMATS = "completion.completion_item.documentation_format"
_SIGNATURE_FORMATS = "signature_help.signature_information.documentation_format"


@features.on(lsp.TEXT_DOCUMENT_COMPLETION, lsp.CompletionOptions(trigger_characters=[".", "⇓", "↓", "!"]))
def _completion(ls: Server, params: lsp.CompletionParams) -> lsp.CompletionList | None:
    """Give what can be written at the cursor. Snippets go only to a client that takes them."""
    session = ls.session
    document, offset = session.cursor(params)
    found = document.completions(offset)
    if found is None:
        return None
    has_snippets = session.supports("text_document.completion.completion_item.snippet_support")
    replaced = session.range(found.replaces)

    def offer(item: Completion) -> lsp.CompletionItem:
        """A completion in the protocol's form."""
        snippet = item.snippet if has_snippets else None
        about = session.documentation(item.documentation, _ITEM_FORMATS) if item.documentation else None
        return lsp.CompletionItem(
            item.label,
            kind=_KINDS[item.kind],
            detail=item.detail,
            documentation=about,
            sort_text=f"{item.kind.value}{item.label}",
            insert_text_format=lsp.InsertTextFormat.Snippet if snippet else lsp.InsertTextFormat.PlainText,
            text_edit=lsp.TextEdit(replaced, snippet or item.plain or item.label),
        )

    items = [offer(item) for item in found.items if has_snippets or item.kind is not CompletionKind.SNIPPET]
    return lsp.CompletionList(found.is_incomplete, items)


@features.on(lsp.TEXT_DOCUMENT_SIGNATURE_HELP, lsp.SignatureHelpOptions(trigger_characters=["(", ","]))
def _signature_help(ls: Server, params: lsp.SignatureHelpParams) -> lsp.SignatureHelp | None:
    """Give the signatures of the call around the cursor, and which argument is being written."""
    document, offset = ls.session.cursor(params)
    found = document.signature_help(offset)
    if found is None:
        return None
    signatures = [
        lsp.SignatureInformation(
            label,
            ls.session.documentation(documentation, _SIGNATURE_FORMATS),
            [lsp.ParameterInformation(one) for one in parameters],
            # Left out, it would be sent as null, which says that no parameter is active.
            active_parameter=found.argument_index,
        )
        for label, parameters, documentation in found.signatures
    ]
    return lsp.SignatureHelp(signatures, active_signature=0, active_parameter=found.argument_index)


@features.on(lsp.TEXT_DOCUMENT_PREPARE_RENAME)
def _prepare_rename(ls: Server, params: lsp.PrepareRenameParams) -> lsp.Range:
    """Give the range of the name at the cursor, or fail with the reason why it cannot be renamed."""
    document, offset = ls.session.cursor(params)
    try:
        return ls.session.range(document.prepare_rename(offset))
    except RefusedError as error:
        raise refusal(str(error)) from None


@features.on(lsp.TEXT_DOCUMENT_RENAME)
def _rename(ls: Server, params: lsp.RenameParams) -> lsp.WorkspaceEdit:
    """Give the edits that rename what is at the cursor in every file, or fail with the reason why not."""
    # An edit of a closed file is applied to what is on disk now, not to what the last poll saw.
    ls.session.analysis.refresh()
    document, offset = ls.session.cursor(params)
    try:
        return ls.session.workspace_edit(document.rename(offset, params.new_name))
    except RefusedError as error:
        raise refusal(str(error)) from None


@features.on(lsp.TEXT_DOCUMENT_FORMATTING)
def _formatting(ls: Server, params: lsp.DocumentFormattingParams) -> list[lsp.TextEdit] | None:
    """Give the edits that format a file, or None if it cannot be formatted."""
    edits = ls.session.document(params).formatting()
    return None if edits is None else [ls.session.text_edit(edit) for edit in edits]
