import resources
from engine import cli
from engine.formats.scenario import read_scenario
from engine.storage import open_replay
from engine.travel import places_in
from engine.travel.basemap import portable_base_map
from tests.gui.driver import write_scenario


def run(*words):
    return cli.run([str(word) for word in words], None)


def test_a_simulation_on_roads_leaves_its_map_in_the_log(path, tmp_path):
    assert (
        run(
            "simulate", resources.DEMO, "--out", tmp_path / "a", "--log", path, "--policy", "append"
        )
        == 0
    )
    places = places_in(read_scenario(resources.DEMO))
    assert open_replay(path).base_map == portable_base_map(
        resources.DEMO / "helsinki.osm.pbf", places
    )


def test_an_anonymous_export_has_the_same_figures_and_none_of_the_words(path, tmp_path):
    plain, hidden = tmp_path / "plain", tmp_path / "hidden"
    assert run("simulate", write_scenario(tmp_path / "town"), "--out", plain, "--log", path) == 0
    assert run("export", path, "--out", hidden, "--anonymous", "--also", "csv") == 0
    assert (hidden / "summary.json").read_text() == (plain / "summary.json").read_text()
    assert open_replay(hidden / "anonymous.shift").final.figures.served == 2
    for word in (b"fragile", b"Near"):
        assert word in path.read_bytes()
        assert not any(word in file.read_bytes() for file in hidden.iterdir())
