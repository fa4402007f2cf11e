from engine import cli
from engine.folders import error_log


def test_an_unexpected_error_is_written_down_and_the_user_is_told_where(capsys):
    assert cli.run([], lambda path, demo: 1 // 0) == 1
    message = capsys.readouterr().err
    assert str(error_log()) in message
    assert "Traceback" not in message
    assert "ZeroDivisionError" in error_log().read_text()
