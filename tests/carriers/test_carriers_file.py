import pytest

from engine.formats.scenario import read_scenario, write_scenario
from engine.model import Band, Carrier, InputError
from tests.carriers.cases import BULK, SWIFT
from tests.shift.bench import line, van


def with_table(folder, text):
    write_scenario(line([van("V", 0)]), folder)
    (folder / "carriers.csv").write_text(text, encoding="utf-8")
    return folder


def test_carriers_read_back_as_they_were_written(tmp_path):
    odd = Carrier("=Odd, & Co", tariff=(Band(0.125, 1500), Band(0)), capacity=0, skills=("a", "b"))
    carriers = (BULK, SWIFT, odd)
    write_scenario(line([van("V", 0)], carriers=carriers), tmp_path)
    assert read_scenario(tmp_path).carriers == carriers


def test_a_european_sheet_is_understood(tmp_path):
    text = 'Name;per_job;tariff\nA;4,50 €;"€2,5 UP TO 10;1,25"\n'
    carriers = read_scenario(with_table(tmp_path, text)).carriers
    assert carriers == (Carrier("A", 4.5, tariff=(Band(2.5, 10), Band(1.25))),)


@pytest.mark.parametrize(
    ("row", "problem"),
    [
        ("B,,ten,", "tariff.*is not a rate"),
        ("B,,10 up to,", "tariff.*is not a rate"),
        ("B,,10 up to 5,", "tariff.*must have no end"),
        ("B,,;,", "tariff.*must have no end"),
        ("B,,10; 6,", 'tariff.*needs an "up to"'),
        ("B,,10 up to 5; 8 up to 5; 6,", "tariff.*must end above 5"),
        ("B,,10 up to 0; 6,", "tariff.*must end above 0"),
        ("B,,-1,", "tariff.*must be from 0"),
        ('B,,"2 up to 1,000; 1",', "tariff.*comma.*unclear"),
        ("B,-3,,", "per_job.*negative"),
        ("B,1e11,,", "per_job.*too large"),
        ("B,3,,Mars", "zone.*no zone"),
        ("B,,,", "name.*no price"),
        ("A,3,,", "name.*used twice"),
    ],
)
def test_a_malformed_carrier_is_named_by_its_row(tmp_path, row, problem):
    with pytest.raises(InputError, match=f"carriers.csv, row 3.*{problem}"):
        read_scenario(with_table(tmp_path, f"name,per_job,tariff,zone\nA,5,,\n{row}\n"))
