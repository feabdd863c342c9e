import inspect

import pytest

from stackroute import instances


@pytest.mark.parametrize(
    "name", ["read", "read_plan", "generate_pdtspms", "generate_pdptwms", "generate_pdptwmc"]
)
def test_every_keyword_is_described(name):
    function = getattr(instances, name)
    text = inspect.getdoc(function)
    assert [key for key in inspect.signature(function).parameters if f"\n    {key}: " not in text] == []
