import io
import sys

from engine import cli
from engine.folders import error_log


def test_an_unexpected_error_is_written_down_and_the_user_is_told_where(capsys):
    assert cli.run([], lambda path, demo: 1 // 0) == 1
    message = capsys.readouterr().err
    assert str(error_log()) in message
    assert "Traceback" not in message
    assert "ZeroDivisionError" in error_log().read_text()


def test_output_into_a_file_is_utf_8_whatever_the_code_page(monkeypatch):
    file = io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True)
    monkeypatch.setattr(sys, "stdout", file)
    assert cli.run([], lambda path, demo: print("Łódź → Köln", end="") or 0) == 0
    assert file.buffer.getvalue().decode() == "Łódź → Köln"
