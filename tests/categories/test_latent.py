import pickle

import numpy as np
import pytest
from hypothesis import given
from Orange.data import ContinuousVariable, Domain, Table
from sklearn.metrics import adjusted_rand_score

from orangecontrib.catviz.categories import CategoryModel, LatentClasses, latent
from tests.tables import Text, cells, grouped_tables, reference, table

ZOO = Table("zoo")


def planted(k, rows=1500, seed=0):
    """Answers with gaps, a number and a set, which all follow the hidden class `g`."""
    random = np.random.default_rng(seed)
    hidden = random.integers(k, size=rows)
    columns = {"g": hidden.astype(str).tolist(), "n": random.normal(2 * hidden).tolist()}
    for at in range(8):
        usual = random.integers(4, size=k)[hidden]
        drawn = np.where(random.random(rows) < 0.7, usual, random.integers(5, size=rows))
        columns[f"x{at}"] = [(*"abcd", None)[code] for code in drawn]
    holds = random.random((rows, 6)) < np.where(np.arange(6) == hidden[:, None], 0.8, 0.1)
    return table(
        "g", tags=Text("|".join(np.array(list("uvwxyz"))[own]) for own in holds), **columns
    )


def slow_joint(mixture, data):
    """Rows by classes: p(class) times the product of p(value | class), from the Profiles table."""
    profiles = {
        (str(r["Attribute"]), str(r["Value"])): r.x[: mixture.k] for r in mixture.profiles()
    }
    joint = np.tile(mixture.sizes / mixture.sizes.sum(), (len(data), 1))
    for variable in data.domain.attributes:
        for own, label in zip(joint, cells(data, variable.name), strict=True):
            own *= profiles.get((variable.name, label), 1)
    for own, tags in zip(joint, cells(data, "tags"), strict=True):
        for member in "uvwxyz" if tags != "?" else "":
            own *= profiles[f"tags: {member}", "yes" if member in tags else "no"]
    return joint


@given(grouped_tables())
def test_the_likelihood_never_falls(data):
    assert np.all(np.diff(LatentClasses(2, restarts=1).fit(data).history) >= 0)


def test_the_fit_is_a_fixed_point_of_the_slow_model():
    data = planted(3, 400)
    domain = data.domain
    data = data.transform(Domain(domain.attributes[1:], domain.class_var, domain.metas))
    mixture = LatentClasses(3).fit(data)
    joint = slow_joint(mixture, data)
    assert len(mixture.history) > 3
    assert mixture.log_likelihood == pytest.approx(np.log(joint.sum(axis=1)).mean(), abs=1e-4)
    shares = mixture(data).metas[:, -3:].astype(float)
    assert shares == pytest.approx(joint / joint.sum(axis=1, keepdims=True), abs=0.02)


@pytest.mark.parametrize("k", [1, 2, 4, 6])
def test_planted_classes_and_their_number_are_recovered(k):
    data = planted(k)
    mixture = LatentClasses().fit(data)
    assert mixture.k == k == min(mixture.curve, key=mixture.curve.get)
    assert adjusted_rand_score(data.Y, mixture(data).get_column("Category")) > 0.95


def test_bic_counts_the_free_parameters():
    mixture = LatentClasses(3).fit(ZOO)
    free = 2 + 3 * (15 + 5)
    assert mixture.curve == {3: pytest.approx(-202 * mixture.log_likelihood + free * np.log(101))}


def test_the_order_of_rows_does_not_matter_but_the_seed_may():
    fits = [LatentClasses(6, 1, seed).fit(d) for seed, d in ((0, ZOO), (0, ZOO[::-1]), (1, ZOO))]
    assert fits[0].history == fits[1].history != fits[2].history


def test_new_rows_are_assigned_by_label_after_pickling():
    baskets = [
        "Bus, No, I walk",
        "No, I walk",
        "No, I walk",
        "Car, Van",
        "Van, Car, Bus",
        "Car",
    ] * 9
    data = table(s=Text(baskets), x=list("pppqqq") * 9)
    output = LatentClasses(2, separators={"s": ","}).fit(data)(data)
    domain = pickle.loads(pickle.dumps(output.domain))
    new = table(x=["a", "q", None], s=Text(["Boat, no, i walk", "", "VAN"]))
    walker, driver = (cells(output, "Category")[at] for at in (0, 3))
    assert walker != driver
    assert cells(new.transform(domain), "Category") == [walker, driver, driver]
    assert len(new[:0].transform(domain)) == 0


def test_a_long_table_is_fitted_on_a_sample(monkeypatch):
    monkeypatch.setattr(latent, "MOST_ROWS", 500)
    data = planted(3)
    mixture = LatentClasses(3).fit(data)
    assert mixture.sizes.sum() == pytest.approx(500)
    assert adjusted_rand_score(data.Y, mixture(data).get_column("Category")) > 0.95


def test_soft_membership_counts_each_row_by_its_probabilities():
    data = Table("titanic")
    output = LatentClasses(2).fit(data)(data)
    model, shares = CategoryModel(output, "Category", soft=True), output.metas[:, -2:].astype(float)
    assert model.sizes == pytest.approx(shares.sum(axis=0))
    assert model.sizes != pytest.approx(CategoryModel(output, "Category").sizes)
    rows = next(r for r in model.characteristics(model.names[:1]) if r["Value"] == "third")["Rows"]
    assert rows == pytest.approx(shares[np.equal(cells(data, "status"), "third"), 0].sum())


def test_soft_membership_needs_probabilities():
    data = table(g=list("ab"), x=list("pq"))
    with pytest.raises(ValueError, match=r"such as 'g \(a\)'"):
        CategoryModel(data, "g", soft=True)
    for name, shares in (("g (a)", [np.nan, 0.25]), ("g (b)", [np.nan, 0.75])):
        data = data.add_column(ContinuousVariable(name), np.array(shares))
    assert CategoryModel(data, "g", soft=True).sizes.tolist() == [1.25, 0.75]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [({"k": 0}, "k must be"), ({"restarts": 0}, "restarts must"), ({"k": 3}, "2 classes at most")],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(ValueError, match=message):
        LatentClasses(**arguments).fit(table(x=list("pqp")))


@pytest.mark.parametrize("name", ["msweb.tab.gz", "msweb-wide.tab.gz"])
@pytest.mark.long
def test_one_start_on_msweb_is_as_likely_as_stepmixs(name):
    assert LatentClasses(10, restarts=1).fit(reference(name)).log_likelihood > -10.063
