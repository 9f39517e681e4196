"""Which rows and columns the model reads, and what it says about the rest."""

import doctest

import numpy as np
import pytest
from Orange.data import Table

from orangecontrib.catviz.categories import CategoryModel
from orangecontrib.catviz.categories import model as module
from orangecontrib.catviz.categories.naming import combined_name
from orangecontrib.catviz.categories.shading import Ratio
from orangecontrib.catviz.columns.roles import default_category
from tests.tables import Dates, Text, cells, reference, table


@pytest.fixture(scope="module")
def zoo():
    return CategoryModel(Table("zoo"), "type")


def listed(comparison, values):
    return [comparison.attributes.names(value) for value in values]


def test_the_docstring_example():
    assert doctest.testmod(module) == (0, 3)


@pytest.mark.parametrize("order", ["uv", "vu"])
def test_the_larger_difference_ranks_first(order):
    generator, side = np.random.default_rng(0), np.repeat([0, 1], 5000)
    shifts = {"u": 1, "v": 6}
    columns = {name: list(generator.normal(side * shifts[name])) for name in order}
    data = table("g", g=[f"g{each}" for each in side], **columns)
    assert cells(CategoryModel(data, "g").discrimination(["g0"]), "Attribute")[0] == "v"


def test_useless_columns_and_unlabelled_rows_are_left_out_by_name():
    data = table(
        "g",
        g=[*"ab" * 30, None],
        x=[*"pq" * 30, "r"],
        same=[5] * 61,
        blank=[None] * 61,
        key=[f"k{at}" for at in range(61)],
    )
    model = CategoryModel(data, "g")
    assert model.unlabelled == 1
    assert model.left_out == {
        "same": "the same in every row",
        "blank": "no values",
        "key": "different in every row",
    }
    assert sorted(cells(model.characteristics(["a"]), "Value")) == ["p", "q"]


def test_a_set_is_a_yes_no_attribute_per_member():
    groups, sets = list("aaabbb"), ["x|y", "x", "", "y", "y|z", "z|x"]
    groups, sets = [*groups, "a"], [*sets, "[]"]
    flags = {m: [("yes" if m in cell else "no") if cell else None for cell in sets] for m in "xyz"}
    by_set = CategoryModel(table("g", g=groups, s=Text(sets)), "g")
    by_flags = CategoryModel(table("g", g=groups, **flags), "g")
    np.testing.assert_allclose(by_set.distances(), by_flags.distances())
    assert by_set.homogeneity(["a"]).total == pytest.approx(by_flags.homogeneity(["a"]).total)
    assert cells(by_set.discrimination(["b"]), "Attribute")[0] == "s: z"


def test_dates_are_attributes():
    days = Dates(f"{year}-0{month}-01" for year in (2020, 2021) for month in range(1, 9))
    model = CategoryModel(table("g", g=list("a" * 8 + "b" * 8), day=days), "g")
    assert all("202" in value for value in cells(model.discrimination(["a"]), "Value"))


@pytest.mark.parametrize("role", [{}, {"target": "g"}, {"metas": ["g"]}], ids=str)
def test_the_category_may_have_any_role_and_other_metas_are_no_attributes(role):
    role = {**role, "metas": [*role.get("metas", ()), "Silhouette"]}
    data = table(**role, g=list("aabb"), x=list("ppqq"), Silhouette=[0.1, 0.2, 0.8, 0.9])
    assert set(cells(CategoryModel(data, "g").discrimination(["a"]), "Attribute")) == {"x"}


def test_a_subset_is_compared_like_the_category_with_those_rows(zoo):
    fish = zoo.source.data[zoo.rows(["fish"])]
    np.testing.assert_allclose(
        zoo.compare(fish, ["bird"]).scores, zoo.compare(["fish"], ["bird"]).scores
    )
    rest = CategoryModel(zoo.source.data, None).compare(fish).second
    np.testing.assert_array_equal(rest.counts, zoo.compare(["fish"]).second.counts)


def test_a_group_inside_another_is_tested_against_the_remainder(zoo):
    nested = zoo.compare(["fish"], ["fish", "bird"])
    np.testing.assert_allclose(nested.p_values, zoo.compare(["fish"], ["bird"]).p_values)
    assert not zoo.compare(["fish"], ["fish"]).significant.any()


def test_noise_is_rarely_significant():
    generator = np.random.default_rng(0)

    def noise():
        columns = {f"x{at}": list(generator.choice(list("pqr"), 80)) for at in range(10)}
        return CategoryModel(table("g", g=list("abbb" * 20), **columns), "g")

    assert sum(noise().compare(["a"]).significant.any() for _ in range(100)) <= 5


@pytest.mark.parametrize("hide_absent", [True, False])
def test_a_yes_no_attribute_is_listed_once(zoo, hide_absent):
    comparison = zoo.compare(["mammal"])
    for values in (comparison.differences(hide_absent), comparison.typical(hide_absent)):
        names = [name for name, _ in listed(comparison, values) if name != "legs"]
        assert len(names) == len(set(names))
        assert ("0" in dict(listed(comparison, values)).values()) != hide_absent


def test_smoothing_alone_makes_no_strength():
    data = table("g", g=list("a" * 4 + "b" * 100), x=list("p" * 101 + "q" * 3))
    comparison = CategoryModel(data, "g").compare(["a"])
    assert comparison.scores[1] > 0
    assert comparison.strengths.tolist() == [0, 0]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda zoo: zoo.discrimination(["dragon"]), "category 'dragon' in column 'type'"),
        (lambda zoo: zoo.discrimination([]), "at least one category"),
        (lambda zoo: zoo.discrimination(zoo.names), "second group has no rows"),
        (lambda zoo: zoo.hierarchy(linkage="ward"), "no linkage 'ward'"),
        (lambda zoo: zoo.distances("cosine"), "no distance 'cosine'"),
        (lambda zoo: CategoryModel(zoo.source.data, "kind"), "no column named 'kind'"),
        (lambda zoo: CategoryModel(zoo.source.data, "type", 0), "alpha"),
        (lambda zoo: CategoryModel(zoo.source.data[:0], "type"), "No row has a value in 'type'"),
        (lambda _: CategoryModel(table(g=list(map(str, range(501)))), "g"), "501 categories"),
    ],
)
def test_bad_arguments_name_the_cause(zoo, call, words):
    with pytest.raises(ValueError, match=words):
        call(zoo)


def test_progress_rises():
    seen = []
    CategoryModel(Table("heart_disease"), "chest pain", progress_callback=seen.append)
    assert seen == sorted(seen)
    assert 0 <= seen[0] < seen[-1] <= 1


@pytest.mark.parametrize(
    ("members", "name"),
    [
        (["fish", "bird"], "fish + bird"),
        (["ie support", "windows support"], "ie + windows support"),
        (["invertebrate", "amphibian", "reptile"], "invertebrate + 2 more"),
    ],
)
def test_combined_names(members, name):
    assert combined_name(members) == name


def test_names_from_traits(zoo):
    names = zoo.describe([name] for name in zoo.names)
    assert len(set(names)) == len(names)
    assert names[zoo.names.index("mammal")] == "milk, no eggs"


def test_groups_that_no_trait_tells_apart_keep_their_names_too():
    model = CategoryModel(table("g", g=sorted("abc" * 9), x=list("p" * 18 + "q" * 9)), "g")
    assert model.describe(["a", "b", "c"]) == ["a: x = p", "b: x = p", "x = q"]


def test_a_trait_of_a_minority_is_worded_so():
    model = CategoryModel(table("g", g=sorted("ab" * 10), x=list("ppppqqqqqq" + "q" * 10)), "g")
    assert model.describe(["a"]) == ["x = p (some)"]


def test_automatic_smoothing_keeps_similarity_from_following_size(zoo):
    generator = np.random.default_rng(0)
    groups = ["large"] * 1500 + ["sample"] * 100 + ["other"] * 100
    drawn = [generator.integers(2000, size=4) + 1200 * (group == "other") for group in groups]
    data = table("g", g=groups, s=Text("|".join(f"m{at}" for at in own) for own in drawn))
    for alpha, closest in ((1, {"sample", "other"}), (None, {"sample", "large"})):
        assert CategoryModel(data, "g", alpha).hierarchy().merges[0].members == closest
    assert CategoryModel(zoo.source.data, "type", None).alpha == 1


def test_shading_by_share_and_mean():
    data = table("g", g=list("aabb"), x=["p", "q", "q", None], y=[1, 3, 8, None])
    model = CategoryModel(data, "g")
    share, mean = Ratio.of(model, "x", "q"), Ratio.of(model, "y")
    assert [share(["a"]), share(["b"]), share(["a", "b"])] == [1 / 2, 1, 2 / 3]
    assert (mean(["a", "b"]), mean.span) == (4, (2, 8))


def test_the_default_category():
    columns = {"x": list("pq"), "y": list("ab"), "Cluster": ["C1", "C2"]}
    assert default_category(table("y", metas=["Cluster"], **columns).domain).name == "Cluster"
    assert default_category(table("y", x=list("pq"), y=list("ab")).domain).name == "y"
    assert default_category(table("y", x=list("pq"), y=[1, 2]).domain).name == "x"
    assert default_category(table(x=[1, 2]).domain) is None


def test_letters_that_look_alike_merge_early():
    data = reference("letter.tab.gz")
    merges = CategoryModel(data, data.domain.class_var.name).hierarchy().merges
    assert any({"M", "N"} <= merge.members or {"O", "Q"} <= merge.members for merge in merges[:13])
