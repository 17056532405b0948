"""A notebook keeps every widget that it has shown, so an old one must be small, and must still work."""

import gc
from itertools import count

import frmst_lab as fl
from frmst_lab.course import show


def live_events():
    gc.collect()
    return sum(type(thing) is fl.Event for thing in gc.get_objects())


def story(events):
    return [(event.kind, event.edges, event.value, event.counters, event.detail.decision) for event in events]


def test_only_the_newest_stepper_holds_events(towns):
    kept = [fl.stepper(towns, max_steps=40)]
    before = live_events()
    kept += [fl.stepper(towns, max_steps=40).fork(9, tenure=0), fl.stepper(towns, max_steps=40)]
    assert len(kept[0].events) == 41
    kept += [fl.stepper(towns, max_steps=40), show.residence(fl.TabuSearch(towns))]
    assert live_events() == before


def test_an_old_stepper_still_works_even_if_its_run_could_not_be_repeated(towns, tmp_path):
    calls = count()
    fickle = fl.Parameters(tenure=lambda *_: next(calls) // 5)
    old = fl.stepper(towns, parameters=fickle, objective=lambda _, totals: -totals.sd, max_steps=60).fork(9, tenure=0)
    told, still = story(old.events), old._repr_mimebundle_()
    old.save_html(tmp_path / "before.html")
    fl.stepper(towns, max_steps=1)
    old.save_html(tmp_path / "after.html")
    assert (tmp_path / "after.html").read_bytes() == (tmp_path / "before.html").read_bytes()
    assert story(old.events) == told
    assert old.events[0].network is towns.network
    assert old._repr_mimebundle_() == still
    old.fork(12, patience=0).save_html(tmp_path / "after.html")
    assert (tmp_path / "after.html").read_bytes() != (tmp_path / "before.html").read_bytes()


def test_explorers_take_turns_on_one_sheet_of_pixels(towns):
    first, second = show.cuts(), show.measures(towns.goal)
    assert first.picture.canvas.get_renderer() is second.picture.canvas.get_renderer()
    opening = first.image.value
    first.controls["alpha"].value += 1
    second.controls["alpha"].value += 1
    first.controls["alpha"].value -= 1
    assert first.image.value == opening
