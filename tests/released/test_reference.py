import doctest
from typing import Any

import contourx as cx
import pytest
from expected import expects
from released.reference import callables, omissions, parameters

THINGS = callables()


def test_everything_is_described():
    assert list(omissions(THINGS)) == []


def test_an_omission_is_noticed():
    def lacking(depth: float) -> float:
        """A function."""

    assert list(omissions({"f": lacking})) == [
        "f does not describe depth",
        "f does not say what it returns",
    ]


def test_few_parameters_lack_a_type():
    kinds = [p.annotation for thing in THINGS.values() for p in parameters(thing)]
    assert kinds.count(Any) <= len(kinds) / 10


@pytest.mark.parametrize(
    "name", [name for name, thing in THINGS.items() if ">>>" in (thing.__doc__ or "")]
)
def test_examples(name):
    example = doctest.DocTestParser().get_doctest(THINGS[name].__doc__, {"cx": cx}, name, None, 0)
    assert doctest.DocTestRunner().run(example).failed == 0


@expects("deserve doubt", "lies far beyond", "ran to its limit", "stand apart")
def test_results_show_as_tables_in_a_notebook(sea):
    table = sea[["Hs", "Tm"]].rename(columns={"Tm": "<T>"})
    fit = cx.DirectIFORM.fit(table, space="sqrt-hs", tail="predictive")
    contour = fit.contour(1)
    assert f"{contour.extent().Hs['max']:.4g}</td>" in contour._repr_html_()
    assert "&lt;T&gt;" in fit._repr_html_() and "<td>predictive</td>" in fit._repr_html_()
    assert "omae2020-hs-tz</td>" in cx.HierarchicalModel.fit(sea[["Hs", "Tm"]])._repr_html_()
    basis = cx.design_basis(sea[["Hs"]], return_periods=[1], bootstrap=0, splits=0)
    assert (
        f"{basis.tables['summary'].filter(regex='^Hs').iloc[0, 0]:.4g}</td>" in basis._repr_html_()
    )
