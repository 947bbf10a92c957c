"""What the tests of the blocks that divide a frame into cells share."""

import numpy as np

from tests.rtl_cases import Rig
from unglare.model.pipeline_file import block_alone
from unglare.model.runner import Runner
from unglare.model.stream import Format
from unglare.model.tuning import Tuning
from unglare.rtl.composer import compose


def tuned(block, kind, bits=12, size=(3840, 2160), **settings):
    runner = Runner(block_alone(block, Format(kind, bits, 4, *size)), threads=1)
    runner.retune(Tuning().with_settings({f"{block}.{key}": it for key, it in settings.items()}))
    return runner


def rig_for(block, kind, bits=10, ppc=4, size=(1920, 1080)):
    return Rig(compose(block_alone(block, Format(kind, bits, ppc, *size))), stall=0.2)


def spread(nodes, height, width):
    """A mesh over a frame, in floating point. The last nodes lie just past the last pixels."""

    def along(values, size):
        return np.interp(np.arange(size) / size, np.linspace(0, 1, len(values)), values)

    return np.array([along(row, width) for row in np.apply_along_axis(along, 0, nodes, height)])
