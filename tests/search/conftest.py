import pytest
from search_cases import Case


@pytest.fixture
def case(request):
    return Case(*request.param)
