import codecs

import pytest

from course import CourseError
from course._text import decode, find_separator

WESTERN = "id,name\r\n1,Renée Müller\r\n2,José Núñez\r\n"


@pytest.mark.parametrize(
    ("mark", "encoding", "text"),
    [
        (b"", "utf-8", WESTERN),
        (codecs.BOM_UTF8, "utf-8", WESTERN),
        (codecs.BOM_UTF16_LE, "utf-16-le", WESTERN),
        (codecs.BOM_UTF16_BE, "utf-16-be", WESTERN),
        (codecs.BOM_UTF32_LE, "utf-32-le", WESTERN),
        (b"", "utf-16-le", WESTERN),
        (b"", "utf-16-be", WESTERN),
        (b"", "cp1252", WESTERN),
        (b"", "cp1252", "Time (µs);Level (°C)\n1;2\n"),
        (b"", "mac_roman", WESTERN),
        (b"", "cp1250", "id,name\n1,Michał Wałęsa\n2,Bożena Dąbrowska\n"),
        (b"", "cp1251", "id,name\n1,Иван Петров\n2,Мария Смирнова\n3,Алексей Кузнецов\n"),
        (b"", "cp1251", "1,Иван\n"),
        (b"", "cp932", "id,name\n1,山田 太郎\n2,スズキ ハナコ\n"),
        (b"", "gbk", "id,name\n1,张伟\n2,王芳\n"),
        (b"", "cp949", "id,name\n1,김민준\n2,이서연\n"),
        (b"", "utf-8", ""),
    ],
)
def test_text_is_read_and_written_back_unchanged(mark, encoding, text):
    data = mark + text.encode(encoding)
    decoded = decode(data)
    assert decoded.text == text
    assert decoded.encode(decoded.text) == data


def test_only_a_code_page_is_a_guess():
    assert decode(WESTERN.encode("cp1252")).guessed
    assert not decode(WESTERN.encode()).guessed
    assert decode(WESTERN.encode()).newline == "\r\n"


def test_binary_and_damaged_files_are_refused():
    with pytest.raises(CourseError, match="photo is not a text file"):
        decode(bytes(range(256)) * 4, "photo")
    with pytest.raises(CourseError, match="line 4 has a character in another encoding"):
        decode(WESTERN.encode() + b"3,Zo\xeb\r\n")
    with pytest.raises(CourseError, match="cut short"):
        decode(WESTERN.encode("utf-16")[:-1])


@pytest.mark.parametrize(
    ("text", "separator"),
    [
        ("a,b\n1,2\n", ","),
        ("0,1;0,2\n0,3;0,4\n", ";"),
        ("name\tid\nDoe, Jane\t1\n", "\t"),
        ('name,note\n"Doe; Jane",x\n"Roe; Sam",y\n', ","),
        ("Term 1; group A\n\nid,name\n1,Jane\n2,Sam\n", ","),
        ("sep=|\na,b|c\n", "|"),
        ("id\n1\n2\n", None),
        ("Class list, term 1\nid\n1\n2\n", None),
    ],
)
def test_separator(text, separator):
    assert find_separator(text) == separator


@pytest.mark.parametrize("name", ["Renée", "Zoë", "Émile", "Müller"])
def test_one_stray_byte_beside_one_accent_is_refused(name):
    with pytest.raises(CourseError, match="line 2"):
        decode(f"1,{name}\n".encode() + b"2,Jos\xe9\n")


def test_a_guess_shows_how_it_read_a_word():
    assert "cp1252, which gives 'Renée'" in decode(WESTERN.encode("cp1252")).doubt("It")
    assert decode(WESTERN.encode()).doubt("It") == ""
