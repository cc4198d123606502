"""The separation measures by name, apart from their arithmetic so that the command line starts quickly."""

from enum import StrEnum


class SeparationMeasure(StrEnum):
    TVD10 = "tvd10"
    TVD20 = "tvd20"
    TVD100 = "tvd100"
    DIFFERENCE = "difference"
    RATIO = "ratio"
    PDSR = "pdsr"
