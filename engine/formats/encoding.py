"""From the bytes of a text file to its text."""

import codecs
import re
from itertools import islice

from engine.model import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = "cp1252"
CODE_PAGES = (
    *(_WESTERN, "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"),
    *("cp932", "gbk", "cp949", "cp950", "cp850", "mac_roman"),
)

#: What text from another code page looks like when it is read as Western European.
_NOT_WESTERN = re.compile(
    r"[^\0-\x7f]{4}|[a-z][À-Þ]|[a-z][¹³¿]|[£¯][a-zà-ÿ]|\ufffd|"
    r"[A-Za-z][ƒ†‡ˆ‰‹›˜¡-¦¨¬¯±³¹¼-¿„”Ÿ][A-Za-z]"
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_SAMPLE_LINES = 500


def decode(data: bytes, source: str, encoding: str | None = None) -> tuple[str, str | None]:
    """The text, and its code page if that had to be guessed."""
    guess = None
    encoding = encoding or _marked(data)
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"{encoding} is not an encoding; try utf-8 or cp1252") from None
    except UnicodeError:
        if encoding:
            raise InputError(f"{source} is damaged, or is not {encoding} text") from None
        guess = _code_page(data)
        text = data.decode(guess, errors="replace")
    # A database may leave a stray control character in a text; a picture is full of them.
    head = text[:4096].rstrip("\0")
    if len(_CONTROL.findall(head)) > len(head) / 50:
        raise InputError(f"{source} is not a text file or a workbook")
    return text.lstrip("\ufeff").replace("\0", "").rstrip("\x1a"), guess


def _marked(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    if head.count(0) > len(head) / 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return None


def _code_page(data: bytes) -> str:
    """Western European unless that gives nonsense: detectors err on a few accents."""
    accented = (line for line in data.splitlines() if not line.isascii())
    sample = b"\n".join(islice(accented, _SAMPLE_LINES))
    as_unicode = sample.decode(errors="replace")
    stray_bytes = as_unicode.count("\ufffd")
    if sum(not sign.isascii() for sign in as_unicode) > 4 * stray_bytes:
        return "utf-8"
    if not _NOT_WESTERN.search(sample.decode(_WESTERN, errors="replace")):
        return _WESTERN

    from charset_normalizer import from_bytes

    words = b" ".join(cell for cell in re.split(rb"[,;\t\n]", sample) if not cell.isascii())
    best = from_bytes(words, cp_isolation=list(CODE_PAGES)).best()
    return best.encoding if best else _WESTERN
