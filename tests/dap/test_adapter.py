import json
import subprocess
import sys
import threading

from fickle.dap.adapter import Adapter


def test_it_runs_only_when_asked_with_no_thread_or_transport(tmp_path):
    path, sent, threads = tmp_path / "main.fickle", [], threading.active_count()
    path.write_text('print("started"); int n := 0; while (true) { n++; }')
    adapter = Adapter(lambda message: sent.append(json.loads(message)))

    def ask(command, **arguments):
        sent.clear()
        adapter.receive(json.dumps({"seq": 1, "command": command, "arguments": arguments}))
        assert sent[0]["success"], sent
        return [message["event"] for message in sent[1:]]

    assert ask("initialize") == ["initialized"]
    assert ask("launch", program=str(path)) == [] and not adapter.is_busy
    assert ask("configurationDone") == [] and adapter.is_busy
    adapter.advance()
    assert sent[-1]["body"]["output"] == "started\n" and adapter.is_busy
    assert ask("pause", threadId=1) == ["stopped"] and not adapter.is_busy
    ask("evaluate", expression="n")
    assert 0 < int(sent[0]["body"]["result"]) < 10_000
    assert threading.active_count() == threads
    assert ask("disconnect") == [] and not adapter.is_serving


def test_the_command_does_not_import_pygls():
    code = "import sys, fickle.cli.dap; print({'pygls', 'lsprotocol'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
