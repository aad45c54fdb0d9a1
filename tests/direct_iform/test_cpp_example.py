import io
import os
import subprocess

import numpy as np
import pytest


@pytest.mark.skipif(
    "CONTOURX_EXAMPLE" not in os.environ,
    reason="`make test-install` builds the example and runs this",
)
def test_the_cpp_example_gives_pythons_return_values(celtic_fit):
    record = io.StringIO()
    np.savetxt(record, celtic_fit._tails.working.values, "%.17g")
    printed = subprocess.check_output(
        [os.environ["CONTOURX_EXAMPLE"], "4"], input=record.getvalue(), text=True
    )
    expected = np.transpose([celtic_fit.return_values(period) for period in (1, 5, 50)])
    assert np.loadtxt(io.StringIO(printed)) == pytest.approx(expected, abs=1e-6)
