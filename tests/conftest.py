import pytest

from loftsman.hydrostatics.ship import read_ship
from tests.project import EXAMPLES


@pytest.fixture(scope="session")
def examples():
    return EXAMPLES


@pytest.fixture(scope="session")
def coaster():
    """The example ship, with her compartments and conditions."""
    return read_ship(EXAMPLES / "coaster.toml")


@pytest.fixture
def run(capsys):
    """Runs the command line in this process; gives the exit status, standard output and standard error."""
    from loftsman.plugin.cli.app import main

    def call(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return (stop.value.code, *capsys.readouterr())

    return call


@pytest.fixture(autouse=True)
def _faults_show(monkeypatch):
    """An unexpected exception must fail a test, not pass for bad input."""
    monkeypatch.setenv("LOFTSMAN_DEBUG", "1")
