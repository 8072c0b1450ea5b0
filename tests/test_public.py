from tests.project import ROOT
from tests.public import offered


def test_the_public_names_arguments_keys_and_flags_are_those_on_record():
    """Record an addition, since it is then kept for good. Nothing on record may go or change its meaning."""
    assert list(offered()) == (ROOT / "tests" / "public.txt").read_text(encoding="utf-8").splitlines()
