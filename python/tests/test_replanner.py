import pytest

import strata_planner as strata


def test_a_session(courier):
    with strata.Replanner(courier[0].read_text(), courier[1]) as replanner:
        replanner.execute(replanner.plan().plan[0])
        replanner.set(true=["(lies book depot)"], false=["(lies book shop)"])
        assert {"(parked van shop)", "(lies book depot)"} <= set(replanner.atoms())
        result = replanner.plan(optimal="cost", time_limit=60)
        assert (result.plan[0], result.cost, result.optimal) == ("(drive van shop depot)", 5, "cost")

        replanner.set_goal("(parked van home)")
        assert replanner.plan(optimal="actions").plan == ["(drive van shop home)"]
        replanner.forbid(["(drive van shop home)"])
        assert replanner.plan().status == "unsolvable"
        assert replanner.explain().conflict == ["(parked van home)"]
    with pytest.raises(strata.StrataError, match="closed"):
        replanner.plan()


def test_a_refused_request_changes_nothing(courier):
    with strata.Replanner(*courier) as replanner:
        before = replanner.atoms()
        with pytest.raises(strata.RequestError, match="aboard book van"):
            replanner.execute(["(drive van depot shop)", "(deliver book van shop)"])
        assert replanner.atoms() == before


@pytest.mark.parametrize("kind, ask", [
    (strata.InputError, lambda replanner: replanner.execute(["(deliver book van shop)"])),
    (strata.InputError, lambda replanner: replanner.set_goal("(flies van)")),
    (strata.UnsupportedError, lambda replanner: replanner.set_goal("(preference p (parked van home))")),
    (strata.UsageError, lambda replanner: replanner.plan(optimal="beauty")),
])
def test_a_refusal_has_the_class_of_its_kind(courier, kind, ask):
    with strata.Replanner(*courier) as replanner:
        with pytest.raises(strata.RequestError) as refusal:
            ask(replanner)
        kinds = (strata.InputError, strata.UnsupportedError, strata.UsageError)
        assert [other for other in kinds if isinstance(refusal.value, other)] == [kind]
        assert replanner.plan()


def test_a_timeout_keeps_the_session(endless):
    with strata.Replanner(endless) as replanner:
        assert replanner.plan(time_limit=0.05).status == "timeout"
        assert replanner.atoms()


def test_a_bad_task_raises_at_once(courier):
    with pytest.raises(strata.InputError, match="^<problem>:1:"):
        strata.Replanner(courier[0], "(define (problem p) (:domain courier) (:goal (flies)))")


def test_the_memory_limit_is_a_status_and_ends_the_session():
    domain = """(define (domain huge) (:predicates (linked ?a ?b ?c ?d))
      (:action link :parameters (?a ?b ?c ?d) :effect (linked ?a ?b ?c ?d)))"""
    objects = " ".join(f"o{i}" for i in range(80))
    problem = f"(define (problem p) (:domain huge) (:objects {objects}) (:init) (:goal (linked o1 o2 o3 o4)))"
    with strata.Replanner(domain, problem, memory_limit=100) as replanner:
        assert replanner.plan(time_limit=60).status is strata.Status.OUT_OF_MEMORY
        with pytest.raises(strata.StrataError, match="closed"):
            replanner.atoms()
