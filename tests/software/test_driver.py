"""The C driver, compiled, with the Verilated core on its bus."""

from ctypes import byref, c_size_t, c_uint32
from itertools import count

import numpy as np
import pytest

from tests.rtl_cases import Rig, classic
from tests.software.c_types import Core, Counters, Delay, Latency, Read, Status, Write
from unglare.harness.bench import addresses_of
from unglare.harness.driver import frame_marks
from unglare.model.pipeline_file import load_pipeline
from unglare.model.stream import BAYER_ORDERS
from unglare.rtl.composer import compose
from unglare.rtl.registers import COUNTERS, INTERRUPTS, Access

# An exception in a callback cannot pass through the C.
pytestmark = pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")

AT = addresses_of(classic())
IRQ = {name: 1 << bit for bit, name in enumerate(INTERRUPTS)}
HASH = next(it.reset for it in classic().registers if it.name == "pipeline_hash")


def array(words):
    return (c_uint32 * len(words))(*words)


class Driver:
    """Calls the driver's functions, by their names less `unglare_`, on one core."""

    def __init__(self, library, read, write=None, run=None):
        self.library, self.writes, self.waited = library, [], 0

        def on_write(_, offset, word):
            self.writes.append(offset)
            write(offset, word)

        def on_delay(microseconds):
            self.waited += microseconds
            run(microseconds)

        self.core = byref(
            Core(None, Read(lambda _, at: read(at)), Write(on_write), Delay(on_delay))
        )

    @classmethod
    def on(cls, library, rig):
        return cls(library, rig.bench.read, rig.bench.write, rig.bench.run)

    def __getattr__(self, name):
        return lambda *arguments: getattr(self.library, f"unglare_{name}")(self.core, *arguments)

    def table(self, register, entries):
        lengths = c_size_t(register.table.entries), array(entries), c_size_t(len(entries))
        return self.set_table(register.address, register.table.bits, *lengths)

    def statistics(self, offsets):
        words = array([0] * len(offsets))
        return self.read_statistics(array(offsets), words, c_size_t(len(offsets))), list(words)

    def counters(self):
        self.library.unglare_read_counters.restype = Counters
        found = self.read_counters()
        return {name: getattr(found, name) for name in COUNTERS}


def red_table():
    return next(it for it in classic().registers if it.wire == "wb_gamma_red_index")


def pass_frame(rig, case):
    """Sends it with no register written, and compares it after every block."""
    rig.bench.send(case.model.pictures[rig.pipeline.input])
    assert rig.faults(case, rig.bench.next_frame()) == []


@pytest.mark.parametrize("name", ["classic", "night"])
def test_it_programs_any_pipeline_and_the_frames_match_the_model(library, name):
    rig = Rig(compose(load_pipeline(name)), stall=0.2)
    driver, registers = Driver.on(library, rig), rig.design.registers
    pipeline_hash = next(it.reset for it in registers if it.name == "pipeline_hash")
    assert driver.probe(c_uint32(pipeline_hash)) == Status.OK
    for order, bayer in enumerate(BAYER_ORDERS):
        width, height = 32 + 8 * order, 16 + 2 * order
        case = rig.case(rig.frame(width, height), bayer, rig.any_words())
        assert driver.set_format(width, height, order) == Status.OK
        for it in registers:
            words = rig.model.words.get(it.instance)
            if words and it.access is Access.STAGED:
                assert driver.set(it.address, it.bits, words[it.name]) == Status.OK
            elif it.access is Access.INDEX:
                assert driver.table(it, words[it.table.name]) == Status.OK
        assert driver.commit(10_000) == Status.OK
        pass_frame(rig, case)
        at = addresses_of(rig.design)
        for block, wanted in case.model.statistics.items():
            offsets = [at[f"{block}.stat_{key}"] for key in wanted]
            assert driver.statistics(offsets) == (Status.OK, list(wanted.values()))
    assert not driver.take_interrupts(IRQ["write_dropped"] | IRQ["stream_error"])


def test_the_manuals_example_does_what_it_says(library):
    rig = Rig(classic())
    driver = Driver.on(library, rig)
    assert library.configure(driver.core, 32, 16) == Status.OK
    rig.model.words["bloom"]["black_b"] = 60
    rig.model.words["wb_gamma"]["red"] = tuple(range(256))
    case, found = rig.case(rig.frame(), "bggr"), array([0, 0])
    pass_frame(rig, case)
    assert library.read_median(driver.core, found) == Status.OK
    assert list(found) == [1, case.model.statistics["aec"]["p50"]]


def test_the_manuals_mapping_reaches_a_file(library, register_file):
    core = Core()
    assert library.open_core(bytes(register_file), byref(core)) == 0
    assert library.unglare_probe(byref(core), c_uint32(HASH)) == Status.OK
    assert library.unglare_set_format(byref(core), 640, 480, 2) == Status.OK
    first = AT["system.width"] // 4
    assert np.fromfile(register_file, "<u4")[first : first + 3].tolist() == [640, 480, 2]


@pytest.mark.parametrize(
    ("wrong", "status"),
    [("magic", "NO_CORE"), ("version", "OTHER_VERSION"), ("pipeline_hash", "OTHER_PIPELINE")],
)
def test_the_probe_names_what_differs_and_writes_nothing(library, wrong, status):
    words = {it.address: it.reset for it in classic().registers}
    words[AT[f"system.{wrong}"]] ^= 1
    driver = Driver(library, words.get)
    assert (driver.probe(c_uint32(HASH)), driver.writes) == (Status[status], [])


def test_a_refused_value_changes_nothing(library):
    rig = Rig(classic())
    driver = Driver.on(library, rig)
    assert driver.set_format(32, 16, 0) == Status.OK
    refusals = [
        driver.set_format(34, 16, 1),
        driver.set_format(64, 2161, 1),
        driver.set_format(64, 32, 4),
        driver.set(AT["bloom.black_r"], 10, 1024 + 500),
        driver.set(AT["system.height"], 12, 15),
        driver.table(red_table(), [0] * 255),
        driver.table(red_table(), [0] * 255 + [256]),
    ]
    assert set(refusals) == {Status.OUT_OF_RANGE}
    assert driver.commit(10_000) == Status.OK
    pass_frame(rig, rig.case(rig.frame()))


def test_a_commit_behind_a_blocked_output_times_out_and_lands_later(library):
    rig = Rig(classic())
    driver = Driver.on(library, rig)
    rig.configure()
    rig.bench.simulation.refuse_output()
    old = rig.case(rig.frame())
    rig.bench.send(old.model.pictures["raw"])
    rig.bench.run(1000)
    assert driver.set_format(32, 16, 3) == Status.OK
    assert (driver.commit(250), driver.waited) == (Status.TIMED_OUT, 250)

    driver.writes.clear()
    refusals = [
        driver.set_format(32, 16, 0),
        driver.set(AT["bloom.black_r"], 10, 1),
        driver.table(red_table(), [0] * 256),
        driver.commit(250),
    ]
    assert (set(refusals), driver.writes) == ({Status.BUSY}, [])

    rig.bench.simulation.stall(0, 0)
    assert driver.wait(10_000) == Status.OK
    assert rig.faults(old, rig.bench.next_frame()) == []
    pass_frame(rig, rig.case(rig.frame(), "bggr"))


@pytest.mark.parametrize("reads_before", range(7))
def test_statistics_are_of_one_frame_whenever_the_next_arrives(library, reads_before):
    reads = count()
    frames = [1, 20, 7], [2, 30, 7]
    driver = Driver(library, lambda at: frames[next(reads) >= reads_before][at // 4])
    assert driver.statistics([0, 4, 8]) in [(Status.OK, words) for words in frames]


def test_statistics_that_never_rest_are_an_error(library):
    reads = count()
    assert Driver(library, lambda _: next(reads)).statistics([0])[0] == Status.UNSTEADY


def test_each_counter_comes_from_its_register(library):
    found = Driver(library, lambda at: at).counters()
    assert found == {name: AT[f"system.{name}"] for name in COUNTERS}
    library.unglare_read_latency.restype = Latency
    driver = Driver(library, lambda at: at)
    found = driver.read_latency()
    assert (found.last, found.greatest) == (
        AT["system.latency_last"],
        AT["system.latency_greatest"],
    )


def test_a_short_line_is_counted_and_interrupts_until_it_is_taken(library):
    rig = Rig(classic())
    driver, bench, frame = Driver.on(library, rig), rig.bench, rig.frame()
    rig.configure()
    driver.enable_interrupts(IRQ["stream_error"])
    assert bench.simulation.level("irq") == 0
    bench.expect(rig.case(frame).geometry)
    bench.simulation.send(frame.ravel()[4:], np.delete(frame_marks(frame, 4), 1))
    bench.wait_for("system.frames_out", 1)
    once = dict.fromkeys(("frames_in", "frames_out", "short_lines"), 1)
    assert driver.counters() == dict.fromkeys(COUNTERS, 0) | once
    assert bench.simulation.level("irq") == 1
    assert driver.take_interrupts(IRQ["stream_error"]) == IRQ["stream_error"]
    assert driver.take_interrupts(IRQ["stream_error"] | IRQ["frame_done"]) == IRQ["frame_done"]
    assert bench.simulation.level("irq") == 0


def test_each_status_has_words_of_its_own(library):
    assert len({library.unglare_explain(it) for it in (*Status, 99)}) == len(Status) + 1
