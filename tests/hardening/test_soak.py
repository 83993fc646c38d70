import pytest
import soak


@pytest.mark.parametrize("kind", soak.KINDS)
def test_the_first_thousandth_of_each_soak_agrees_with_its_oracle(kind):
    module = soak.module_of(kind)
    assert all(module.run_case(number) for number in range(max(module.CASES // 1000, 3)))
